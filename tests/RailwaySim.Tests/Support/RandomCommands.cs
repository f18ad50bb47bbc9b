using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>A random railway that can make up more of its own lines.</summary>
internal interface IRandomRailway
{
    string Train(string name, string departure = null);

    /// <summary>The names at the two ends of a rail.</summary>
    string AnyRail();

    string Event(string period);
}

internal static class RandomCommands
{
    /// <summary>The time of day so many minutes from now.</summary>
    public static string In(this LiveDay now, int minutes) =>
        TimeText.TimeOfDay(now.Live.Run.Clock.Time + SimTime.FromMinutes(minutes));

    /// <summary>Something that a user might type into a run. The run may refuse it.</summary>
    public static string AnyCommand(this IRandomRailway railway, Random random, LiveDay now, string freshName) =>
        random.Next(4) switch
        {
            0 => $"add_train {railway.Train(freshName, random.Next(2) == 0 ? "now" : now.In(5))}",
            1 => $"remove_train {random.Next(1, now.Live.Run.Trains.Count + 1)}",
            2 => $"modify_rail {railway.AnyRail()} {random.Next(10, 200)}",
            _ => $"trigger_event {railway.Event($"now {now.In(random.Next(1, 30))}")}",
        };
}
