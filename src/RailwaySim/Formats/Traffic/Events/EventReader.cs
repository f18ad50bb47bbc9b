using System.Globalization;
using RailwaySim.Disruptions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.PlanTraffic;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic.Events;

/// <summary>The factory of events: reads them from the network file and the events file.</summary>
internal sealed class EventReader(Network network, EventPlan? before = null)
{
    private readonly List<Disruption> scheduled = [];
    private readonly List<Hazard> hazards = [];
    private readonly ChanceReader chance = new(network, before);

    public EventPlan Plan => new(scheduled, hazards, chance.Rates) { Variations = chance.Variations };

    /// <summary>This is the last pass over a network file, so it also reports the lines that no pass knows.</summary>
    public void Read(SourceText source, FaultList faults, bool isNetworkFile)
    {
        source.RefuseTooMany("events", line =>
            !line.Is(Forms.Node.Keyword) && !line.Is(Forms.Rail.Keyword) && !line.Is(Forms.Format.Keyword)
        );
        Read(source.Lines(faults), isNetworkFile);
    }

    public void Read(IEnumerable<Line> lines, bool isNetworkFile)
    {
        BracedEvent? braced = null;
        foreach (Line line in lines)
        {
            if (braced?.TryAdd(line) == true)
            {
                continue;
            }

            braced?.Refuse();
            braced = BracedEvent.OpenedBy(line);
            if (braced is not null)
            {
                continue;
            }

            if (line.Is(Forms.Node.Keyword) || line.Is(Forms.Rail.Keyword))
            {
                if (!isNetworkFile)
                {
                    line.Fault("Nodes and rails belong in the network file, not the events file");
                }
            }
            else if (line.Is(Forms.Signalling.Keyword))
            {
                if (!isNetworkFile)
                {
                    line.Fault("The Signalling line belongs in the network file, not the events file");
                }
            }
            else if (!Forms.IsVersionLine(line) && !TryRead(line) && !line.IsFaulty && line.Count > 0)
            {
                string[] keywords =
                [
                    .. isNetworkFile ? (string[])[Forms.Node.Keyword, Forms.Rail.Keyword, Forms.Signalling.Keyword] : [],
                    .. Forms.Events.Select(form => form.Keyword),
                ];
                line.Fault(
                    $"Unknown keyword '{line[0].Text}'",
                    Suggestion.For(line[0].Text, keywords) ?? $"a line starts with {string.Join(", ", keywords)}"
                );
            }
        }

        braced?.Refuse();
    }

    /// <summary>Reads a line that stands alone and must be an event.</summary>
    public void ReadOne(Line line)
    {
        if (TryRead(line) || line.IsFaulty)
        {
            return;
        }

        string[] keywords = Array.ConvertAll(Forms.Events, form => form.Keyword);
        string choices = $"it starts with {string.Join(", ", keywords)}";
        if (line.Count == 0)
        {
            line.Fault("The event is missing", choices);
        }
        else
        {
            line.Fault($"Unknown event type '{line[0].Text}'", Suggestion.For(line[0].Text, keywords) ?? choices);
        }
    }

    private static (SimTime Start, SimTime End) ReadPeriod(Line line, int first)
    {
        SimTime start = line[first].TimeOfDay();
        bool hasEnd = line.Count > first + 1;
        if (line.Option("duration") is { } duration)
        {
            SimTime lasts = duration.Duration("duration");
            if (hasEnd)
            {
                line.Fault("An event has an END or a duration=, not both");
            }
            else if (lasts == SimTime.Zero && !line.IsFaulty)
            {
                line.Fault("The duration must be above zero");
            }

            return (start, start + lasts);
        }

        SimTime end = hasEnd ? line[first + 1].TimeOfDay() : SimTime.Never;
        if (end <= start && !line.IsFaulty)
        {
            line.Fault("The event must end after it starts", $"for the next day, write {line[first + 1].Text}+1");
        }

        return (start, end);
    }

    public bool TryRead(Line line)
    {
        if (line.Count > 0 && line[0].Text.EndsWith(':'))
        {
            chance.ReadRateInWords(line);
            return true;
        }

        if (Array.Find(Forms.Events, form => line.Is(form.Keyword)) is not { } form)
        {
            return false;
        }

        if (!line.HasForm(form))
        {
            return true;
        }

        if (form == Forms.Event)
        {
            ReadHazard(line);
        }
        else if (form == Forms.Rate)
        {
            chance.ReadRate(line);
        }
        else if (form == Forms.Variation)
        {
            chance.ReadVariation(line);
        }
        else if (ReadDisruption(line, form) is { } disruption)
        {
            scheduled.Add(disruption);
        }

        return true;
    }

    private Disruption? ReadDisruption(Line line, LineForm form)
    {
        (SimTime start, SimTime end) = ReadPeriod(line, form.Least - 1);
        if (form == Forms.TrackMaintenance)
        {
            Rail[]? rails = network.FindLine(line[1], line[2], form.Keyword);
            double factor = line[3].Between("Speed factor", 0, 1);
            return rails is null
                ? null
                : new TrackMaintenance(rails[0], factor)
                {
                    Rails = rails,
                    Track = ReadTrack(line, rails),
                    Start = start,
                    End = end,
                };
        }

        if (form == Forms.Weather)
        {
            string name = line[1].Name("Weather name");
            Node? centre = network.Find(line[2], form.Keyword);
            double radius = line[3].NotNegative("Radius");
            double factor = line[4].Between("Speed factor", 0, 1);
            double friction = line[5].NotNegative("Friction increase");
            return centre is null ? null : new Weather(name, centre, radius, factor, friction) { Start = start, End = end };
        }

        Node? node = network.Find(line[1], form.Keyword);
        SimTime stop = line[2].Duration("Stop duration");
        return node is null ? null
            : form == Forms.StationDelay ? new StationDelay(node, stop) { Start = start, End = end }
            : new SignalFailure(node, stop) { Start = start, End = end };
    }

    private string? ReadTrack(Line line, Rail[] rails)
    {
        if (line.Option("track")?.Text is not { } given)
        {
            return null;
        }

        if (network is not PlanNetwork plan)
        {
            int? number = line.Option("track")?.Whole("The track", 1, int.MaxValue);
            if (number > rails[0].AllTracks)
            {
                line.Fault($"{rails[0]} has no track {given}", $"it has {rails[0].AllTracks}, numbered from 1");
            }

            return number?.ToString(CultureInfo.InvariantCulture);
        }

        List<string> tracks = plan.TracksOf(rails);
        string? track = tracks.Find(id => id.Equals(given, StringComparison.OrdinalIgnoreCase));
        if (track is null)
        {
            line.Fault(
                $"No track '{given}' lies between '{line[1].Text}' and '{line[2].Text}'",
                Suggestion.For(given, tracks) ?? $"the tracks there are {string.Join(", ", tracks)}"
            );
        }

        return track;
    }

    private void ReadHazard(Line line)
    {
        string name = line[1].Name("Event name");
        double probability = line[2].Between("Event probability", 0, 1);
        SimTime duration = line[3].Duration("Event duration");
        Rail? rail = line.Count == 6 ? network.FindRail(line[4], line[5], Forms.Event.Keyword) : null;
        if ((line.Count == 6 ? rail?.A : network.Find(line[4], Forms.Event.Keyword)) is { } node)
        {
            hazards.Add(new Hazard(name, probability, duration, node, rail));
        }
    }
}
