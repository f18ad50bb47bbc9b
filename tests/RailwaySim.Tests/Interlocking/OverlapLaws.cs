using RailwaySim.Interlocking.Proof;
using RailwaySim.TrackPlans;

namespace RailwaySim.Tests.Interlocking;

//  ---u2>--- w1 ---<d3--- main ---u3>--- w2 ---<d2---      each signal stands 100 m from its switch
//              \---<d4--- loop ---u4>---/
public class OverlapLaws
{
    private static readonly string Loop = File.ReadAllText(Repository.PathOf("tests/cases/plans/loop.network.txt"));

    [Theory]
    [InlineData(50, "w2", "")]
    [InlineData(150, "w2", "w2:p")]
    [InlineData(250, "w2 east@100", "w2:p")]
    public void AnOverlap_LocksWhatLiesWithinIt_AgainstAllButTheContinuation(int metres, string sections, string points)
    {
        ControlTable table = Networks.Derive(Loop, metres);
        SignalRoute intoMain = Between(table, "u2", "u3");

        Assert.Equal([sections, points], intoMain.Cells[^2..]);
        Assert.True(intoMain.Lists(Between(table, "d2", "d4")));
        Assert.Empty(Networks.ExcludedContinuations(table));
        Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);
    }

    [Fact]
    public void ATableWithoutOverlaps_IsSafe_OnlyUntilTrainsOverrun()
    {
        ControlTable table = Networks.Derive(Loop);
        Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);

        table.Plan.Overlap = RailwaySim.Units.Length.FromMetres(50);

        Assert.Contains("overruns", Prover.Verify(table).Counterexample.Frames[^1].Caption);
    }

    [Fact]
    public void ABlockAndPointTable_HasNoOverlaps() =>
        Assert.Equal(
            Networks.CsvOf(Networks.Named("one-loop")),
            Networks.CsvOf(Networks.Derive(File.ReadAllText(Networks.Case("one-loop.txt")), overlap: 200))
        );

    [Fact]
    public void WithOverlapsAndOpenEnds_TheReducedProof_AgreesWithAPlainSearchOfMoreTrains()
    {
        HashSet<Finding> seen = [];
        foreach (int seed in Repository.Seeds(25))
        {
            var random = new Random(seed);
            double share = Math.Pow(random.NextDouble(), 3) / 3;
            string plan = $"{Loop}Open west.start\nDetector west 100";
            ControlTable sound = Networks.Derive(plan, overlap: 50 + (100 * random.Next(3)));
            ControlTable table = Networks.Changed(sound, routes => routes.ForEach(route =>
                {
                    route.Conflicts.RemoveAll(_ => random.NextDouble() < share);
                    route.AlsoExcludes.RemoveAll(_ => random.NextDouble() < share);
                    route.Overlap.RemoveAll(_ => random.NextDouble() < share / 2);
                    route.OverlapPoints.RemoveAll(_ => random.NextDouble() < share / 5);
                    route.Path.RemoveAll(_ => random.NextDouble() < share / 5);
                }));
            var rules = new ProofRules(table);

            Scope everything = new(table.Routes, table.Routes, rules.Entries, MostTrains: 3);
            AccidentSearch plain = AccidentSearch.Run(rules, everything, int.MaxValue);
            Verdict verdict = Prover.Verify(table);

            Assert.Equal(plain.Accident is null ? Finding.Safe : Finding.Unsafe, verdict.Finding);
            seen.Add(verdict.Finding);
        }

        Assert.Equal([Finding.Safe, Finding.Unsafe], seen.Order());
    }

    private static SignalRoute Between(ControlTable table, string source, string destination) =>
        table.Between(table.Plan.FindSignal(source), table.Plan.FindSignal(destination));
}
