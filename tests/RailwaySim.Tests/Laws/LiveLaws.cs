using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Laws;

public class LiveLaws
{
    [Fact]
    public void UnderRandomCommands_ARunStaysSafe_AndItsReplayAndItsSavedStateEndTheSame() =>
        RandomDays.ForSeeds(180, CheckUnderRandomCommands);

    [Theory]
    [InlineData(100474)]
    [InlineData(102285)]
    public void Found_AWaitForATrainThatAReloadReplaces_IsToldAsASavedStateTellsIt(int seed) => CheckUnderRandomCommands(seed);

    [Fact]
    public void PausingAndSaving_AtAnyTick_ChangeNothing() => RandomDays.ForSeeds(150, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = true };
            Day day = railway.Next();
            day = seed % 4 == 0 ? day.And($"TrackMaintenance {railway.AnyRail()} 0 10h20") : day;
            var paused = new LiveDay(day);
            for (int turn = 0; turn < 4; turn++)
            {
                paused.Type($"step {(int)(new Random(seed + turn).Next(1500) / day.Timestep)}", "status");
                paused.Load(paused.State);
            }

            Run straight = day.Run();
            Assert.Equal(straight.Statistics + straight.Trace, paused.ToTheEnd().Statistics + paused.Trace);
        });

    private static void CheckUnderRandomCommands(int seed)
    {
        (var railway, var random) = (new RandomDays(seed) { IsTight = true }, new Random(seed));
        Day day = railway.Next();
        (LiveDay original, LiveDay loaded) = (new LiveDay(day), null);
        for (int turn = 0, saveAt = random.Next(8); turn < 8; turn++)
        {
            loaded =
                turn == saveAt
                    ? new LiveDay(Day.Line("A", "B").Train("Other", "A B 10h00 00h00")).Load(original.State)
                    : loaded;
            Action<LiveDay> change = RandomChange(railway, random, original, ref day);
            string step = $"step {(int)(random.Next(400) / day.Timestep)}";
            foreach (LiveDay run in new[] { original, loaded }.OfType<LiveDay>())
            {
                Assert.True(Record.Exception(() => change(run)) is null or InputException);
                run.Type(step);
            }
        }

        string everything = original.ToTheEnd().Everything;

        Assert.DoesNotContain(",stalled,", original.Statistics);
        Assert.Empty(TraceChecker.Check(day.Network, original.Trace));
        Assert.Equal(everything, loaded.ToTheEnd().Everything);
        Assert.Equal(everything, LiveDay.Replay(original.Recording).Everything);
    }

    private static Action<LiveDay> RandomChange(RandomDays railway, Random random, LiveDay now, ref Day files)
    {
        string fresh = $"X{random.Next()}";
        if (random.Next(3) > 0)
        {
            string command = railway.AnyCommand(random, now, fresh);
            return run => run.Type(command);
        }

        // Platform counts stay, so that one network text can judge the whole trace.
        List<string> lines = [.. files.Network.Split('\n')];
        int line = random.Next(lines.Count);
        lines[line] = lines[line].StartsWith("Node", StringComparison.Ordinal) ? lines[line] : "";
        Day saved = random.Next(5) switch
        {
            0 => files with { Network = string.Join('\n', lines) },
            1 => files.And(
                $"Node {fresh}\nRail {railway.AnyNode()} {fresh} 1 200\nRail {fresh} {railway.AnyNode()} 1 200 blocks=2"
            ),
            2 => files.And(railway.Event($"{now.In(1)} {now.In(20)}") + "\nRate SignalFailure 5"),
            3 => files with { Trains = string.Join('\n', files.Trains.Split('\n').Where(_ => random.Next(6) > 0)) + "\n" },
            _ => files with { Trains = files.Trains + railway.Train(fresh, now.In(3)) + "\n" },
        };
        var trial = new LiveDay(files).Load(now.State);
        files = Record.Exception(() => trial.Reload(saved)) is null ? saved : files;
        return run => run.Reload(saved);
    }
}
