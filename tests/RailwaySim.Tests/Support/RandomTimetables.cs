using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>
/// Gives the trains of a random day Stop and Pass lines, margins and timed driving. The times can be kept, because they are those
/// of the train alone at a lower top speed, over some slow rails.
/// </summary>
internal sealed class RandomTimetables(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Whether each train is timed. Otherwise the ways of driving are mixed.</summary>
    public bool AreAllTimed { get; init; }

    /// <summary>The lines of each train of a day, without its events.</summary>
    public static IEnumerable<Day> EachAlone(Day day)
    {
        Day calm = day.WithoutEvents();
        return Regex
            .Split(day.Trains, "^(?=T)", RegexOptions.Multiline)
            .Where(lines => lines.Length > 0)
            .Select(lines => calm with { Trains = lines });
    }

    public Day AddTo(Day day) => day with { Trains = string.Concat(EachAlone(day).Select(WithTimes)) };

    private static string Time(SimTime? time) => TimeText.TimeOfDay(SimTime.FromSeconds(Math.Ceiling(time.Value.Seconds)));

    private static IEnumerable<(string, bool)> WayOf(Itinerary train) =>
        train.Route.Nodes.Select((node, index) => (node.Name, train.StandsAt(index)));

    private string WithTimes(Day alone)
    {
        string line = alone.Trains.Split('\n')[0];
        string[] styles = ["", " driving=timed", " driving=timed", " driving=timed margin=5", " margin=12"];
        string styled = line + (AreAllTimed ? styles[1] : styles[random.Next(styles.Length)]) + "\n";
        if (alone.Trains.Contains("Stop "))
        {
            return styled + alone.Trains[(line.Length + 1)..];
        }

        Itinerary train = alone.Source.Read().Itineraries[0];
        Run slow = Slowed(alone, train).Run();
        string timed =
            styled + string.Concat(Enumerable.Range(1, train.Route.Legs).Select(node => LineAt(node, slow.Logbook[0])));

        // A node that is named in a line may draw the route another way.
        try
        {
            Itinerary routed = (alone with { Trains = timed }).Source.Read().Itineraries[0];
            return WayOf(routed).SequenceEqual(WayOf(train)) ? timed : styled;
        }
        catch (InputException refused)
            when (refused.Faults.All(fault => Regex.IsMatch(fault.Message, "two stops|own tail|No route")))
        {
            return styled;
        }
    }

    private Day Slowed(Day alone, Itinerary train)
    {
        IEnumerable<string> works = train.Route.Rails
            .Distinct()
            .Where(_ => random.Next(3) == 0)
            .Select(rail => $"TrackMaintenance {rail.A} {rail.B} 0.{random.Next(5, 10)} 00h00 23h00");
        string vmax = alone.Trains.Contains("vmax") ? "" : $" vmax={random.Next(30, 200)}";
        return alone.And(string.Join('\n', works)) with { Trains = alone.Trains.TrimEnd() + vmax };
    }

    private string LineAt(int node, TrainLog log)
    {
        Itinerary train = log.Train.Itinerary;
        string name = log.Route.Nodes[node].Name;

        // A line for a node that the route comes to twice might be taken for the other visit.
        bool canPass = !train.StandsAt(node) && log.Route.Nodes.Count(other => other.Name == name) == 1;
        return node == log.Route.Legs ? $"Stop {name} {Time(log.Train.Clock.TimeAt(log.End))} -\n"
            : train.CallsAt(node) && random.Next(4) == 0 ? $"Stop {name} - -\n"
            : train.CallsAt(node) ? $"Stop {name} {Time(log.TimeAtRest(node))} {Time(log.TimeLeaving(node))}\n"
            : canPass && random.Next(2) == 0 ? $"Pass {name} {Time(log.TimeReaching(log.Route.Offsets[node]))}\n"
            : "";
    }
}
