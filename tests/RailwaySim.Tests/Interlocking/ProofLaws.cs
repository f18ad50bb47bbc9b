using RailwaySim.Bench;
using RailwaySim.Interlocking.Proof;
using RailwaySim.TrackPlans;

namespace RailwaySim.Tests.Interlocking;

public class ProofLaws
{
    // A whole search of a real station takes seconds for each fault. This bound leaves only the direct ways to the fault.
    private const int FewStates = 3_000;

    public static TheoryData<string> All => ["one-loop", "long-loop", "two-loops", NeedsAttribute.RealDataRow("eidsvoll")];

    [Theory]
    [MemberData(nameof(All))]
    public void ADerivedTable_IsSafe(string name) => Assert.Equal(Finding.Safe, Prover.Verify(Networks.Named(name)).Finding);

    [Theory]
    [InlineData("one-loop", "")]
    [InlineData("two-loops", "s7 s8")]
    public void AStandOff_IsReportedApart(string name, string signals) =>
        Assert.Equal(signals, string.Join(' ', Prover.Verify(Networks.Named(name)).StandOff));

    [Theory]
    [MemberData(nameof(All))]
    public void EachWrongOrMissingPointOnAPath_GivesACounterexample(string name)
    {
        ControlTable table = Networks.Named(name);
        bool isSearchedWhole = name != "eidsvoll";
        foreach (
            (int row, Passage point) in table
                .Routes.Index()
                .SelectMany(
                    each => each.Item.Course.Passages.Where(passage => passage.Piece.IsPoint),
                    (each, point) => (each.Index, point)
                )
        )
        {
            foreach (
                Setting[] instead in (Setting[][])
                    [
                        [point.Setting.Opposite],
                        [],
                    ]
            )
            {
                Verdict verdict = Prover.Verify(
                    Networks.Changed(table, routes => routes[row] = With(routes[row], point.Setting, instead)),
                    isSearchedWhole ? Prover.MostStates : FewStates
                );

                Assert.Equal(point.IsFacing ? Harm.SentOffRoute : Harm.Derailment, verdict.Counterexample?.Harm);
                Assert.Equal(table.Routes[row].Id, SignalRoute.Ids(verdict.Suspects));
                Assert.True(verdict.Counterexample.IsShortest || !isSearchedWhole);
            }
        }
    }

    [Fact]
    [Needs(Need.RealData)]
    public void ARealStation_IsSearchedWhole_EvenForTheRouteFurthestFromItsEnds()
    {
        ControlTable table = Networks.Named("eidsvoll");
        int StepsTo(ControlTable spoiled) => Prover.Verify(spoiled, FewStates).Counterexample.Frames.Count;
        ControlTable furthest = Enumerable
            .Range(0, table.Routes.Count)
            .Where(row => table.Routes[row].Course.Passages.Any(passage => passage.Piece.IsPoint))
            .Select(row => Networks.Changed(table, routes => routes[row].Points.Clear()))
            .MaxBy(StepsTo);

        Counterexample found = Prover.Verify(furthest).Counterexample;

        Assert.True(found.IsShortest);
        Assert.InRange(found.Frames.Count, 1, StepsTo(furthest));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ABerthLeftOutOfAPath_LetsATrainRunIntoTheOneAhead(string name)
    {
        ControlTable table = Networks.Named(name);
        Assert.All(Enumerable.Range(0, table.Routes.Count), row =>
            Assert.Equal(Finding.Unsafe, Prover.Verify(WithoutBerth(table, row), FewStates).Finding)
        );
    }

    //  r1 runs up into b3, and r5 down. Their conflict and their far points each keep them apart.
    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void AMissingProtection_Matters_OnlyWhenNoOtherCoversIt(bool dropsConflict, bool dropsPoints)
    {
        Verdict verdict = Prover.Verify(Networks.Changed(Networks.Named("one-loop"), routes =>
            {
                foreach (
                    (SignalRoute one, SignalRoute other) in (ReadOnlySpan<(SignalRoute, SignalRoute)>)
                        [(routes[0], routes[4]), (routes[4], routes[0])]
                )
                {
                    one.Conflicts.RemoveAll(route => dropsConflict && route == other);
                    one.Points.RemoveRange(1, dropsPoints ? 1 : 0);
                }
            }));

        Assert.Equal(
            dropsConflict && dropsPoints ? (Harm.HeadOnCollision, 10) : (null, null),
            (verdict.Counterexample?.Harm, verdict.Counterexample?.Frames.Count)
        );
    }

    [Theory]
    [InlineData("one-loop", 150)]
    [InlineData("long-loop", 25)]
    public void TheReducedProof_AgreesWithAPlainSearchOfMoreTrains(string name, int tables)
    {
        HashSet<Finding> seen = [];
        foreach (int seed in Repository.Seeds(tables))
        {
            var random = new Random(seed);
            double share = random.NextDouble();
            ControlTable table = Networks.Changed(Networks.Named(name), routes => routes.ForEach(route =>
                {
                    route.Conflicts.RemoveAll(_ => random.NextDouble() < share);
                    route.AlsoExcludes.RemoveAll(_ => random.NextDouble() < share);
                    route.Signals.RemoveAll(_ => random.NextDouble() < share);
                    route.Points.RemoveAll(setting => !route.Path.Contains(setting.Point.Section) && random.NextDouble() < share);
                    route.Path.RemoveAll(_ => random.NextDouble() < share / 20);
                }));
            var rules = new ProofRules(table);

            Scope everything = new(table.Routes, table.Routes, rules.Entries, MostTrains: 6);
            AccidentSearch plain = AccidentSearch.Run(rules, everything, int.MaxValue);
            Verdict verdict = Prover.Verify(table);

            Assert.Equal(plain.Accident?.Count, verdict.Counterexample?.Frames.Count);
            seen.Add(verdict.Finding);
        }

        Assert.Equal([Finding.Safe, Finding.Unsafe], seen.Order());
    }

    [Fact]
    public void InALongChain_AFaultInTheMiddleIsStillFound_AndABoundThatIsHitProvesNothing()
    {
        ControlTable table = Networks.Changed(Networks.Derive(LoopChain.Of([.. Enumerable.Repeat(1, 30)])), routes =>
            routes[60].Path.Remove(routes[60].Destination.Berth)
        );

        Assert.Equal(Harm.FollowingCollision, Prover.Verify(table, mostStates: 50_000).Counterexample?.Harm);
        Assert.Equal(Finding.NotProved, Prover.Verify(table, mostStates: 100).Finding);
    }

    [Fact]
    public void ARowThatHoldsItsOwnSignal_IsRefused_AsItWouldHideItsOtherFaults() =>
        Assert.Contains(
            "holds s1 at stop",
            Assert
                .Throws<RailwaySim.Formats.Text.InputException>(() =>
                    Networks.Changed(Networks.Named("one-loop"), routes => routes[0].Signals.Add(routes[0].Source))
                )
                .Message
        );

    [Fact]
    public void AtACrossing_TheConflictAndTheFlankSignalsKeepTrainsApart()
    {
        ControlTable table = Networks.Derive(
            """
            <railml><track id="m"><trackTopology><trackBegin pos="0"/><trackEnd pos="400"><bufferStop/></trackEnd><crossing id="x" pos="200"><connection id="1" ref="2"/><connection id="3" ref="4"/></crossing></trackTopology>
            <signal id="A" pos="100" dir="up" type="main"/><trainDetector pos="300"/></track>
            <track id="n"><trackTopology><trackBegin pos="0"/><trackEnd pos="200"><connection id="2" ref="1"/></trackEnd></trackTopology><signal id="B" pos="100" dir="up" type="main"/></track>
            <track id="o"><trackTopology><trackBegin pos="0"><connection id="4" ref="3"/></trackBegin><trackEnd pos="200"><bufferStop/></trackEnd></trackTopology><trainDetector pos="100"/></track></railml>
            """
        );

        Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);
        Assert.Equal(
            Harm.SideCollision,
            Prover
                .Verify(Networks.Changed(table, routes => routes.ForEach(route =>
                        {
                            route.Conflicts.Clear();
                            route.Signals.Clear();
                        })))
                .Counterexample?.Harm
        );
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ATableWithoutFlankProtection_IsSafe_ButTheVerdictSaysWhereFlanksAreOpen(string name)
    {
        ControlTable table = Networks.Named(name);
        Verdict bare = Prover.Verify(Networks.Changed(table, routes => routes.ForEach(route =>
                {
                    route.Signals.Clear();
                    route.Points.RemoveAll(setting => !route.Path.Contains(setting.Point.Section));
                })));

        Assert.StartsWith("Every flank is guarded", Prover.Verify(table).Remarks.First());
        Assert.Equal(Finding.Safe, bare.Finding);
        Assert.Matches(@"^Flanks are open.* at \w+ \(r1 ", bare.Remarks.First());
    }

    private static ControlTable WithoutBerth(ControlTable table, int row) =>
        Networks.Changed(table, routes => routes[row].Path.Remove(routes[row].Destination.Berth));

    private static SignalRoute With(SignalRoute route, Setting old, Setting[] instead)
    {
        route.Points.Remove(old);
        route.Points.AddRange(instead);
        return route;
    }
}
