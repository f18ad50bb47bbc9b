using RailwaySim.Interlocking.Tables;
using RailwaySim.Logs;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Traces;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Working;

/// <summary>Tells a run as a signaller would have seen it, by playing its trace through a signal box.</summary>
/// <param name="isBrief">Leaves out the steps that change neither a route nor a signal.</param>
internal sealed class JourneyStory(List<RouteSequence> journeys, Logbook logbook, bool isBrief)
{
    private readonly SignalBox box = new();

    /// <summary>The order of things that happen at one time.</summary>
    private enum Turn
    {
        Clears,
        Appears,
        IsGivenARoute,
        Enters,
    }

    public List<StoryStep> Tell()
    {
        IEnumerable<Happening> all = logbook.Trains.SelectMany(log => RoutesSetFor(log).Concat(MovesOf(log)));
        List<StoryStep> frames = [];
        foreach ((SimTime time, _, Func<string?> happen) in all.OrderBy(happening => (happening.Time, happening.Turn)))
        {
            if (happen() is { } caption)
            {
                frames.Add(new StoryStep($"{(int)time.Seconds / 60}:{(int)time.Seconds % 60:00}  {caption}", box.Picture));
            }
        }

        return frames;
    }

    /// <summary>A route was set when its first section was granted.</summary>
    private IEnumerable<Happening> RoutesSetFor(TrainLog log)
    {
        var path = (PlanPath)log.Train.Authority.Path;
        return from route in path.Routes
               join tenure in log.Tenures on path.Steps[route.Step].FirstHold equals tenure.Claim.Index
               let time = logbook.Clock.TimeAt(tenure.From)
               select new Happening(time, Turn.IsGivenARoute, () => Set(route.Route, log.Train.Name));
    }

    private IEnumerable<Happening> MovesOf(TrainLog log)
    {
        string train = log.Train.Name;
        List<SectionOccupation> rows = PlanTrace.SectionsOf(log, logbook.Clock);
        foreach (SectionOccupation row in rows)
        {
            Section section = row.First.Piece.Section;
            Signal? arrivesAt = ReferenceEquals(row, rows[^1]) ? journeys[log.Train.Index].Routes[^1].Destination : null;
            yield return row.First.IsUnderTrain
                ? new Happening(row.Enter, Turn.Appears, () => Appear(section, train))
                : new Happening(row.Enter, Turn.Enters, () => Enter(section, train, row.First.Passage.In.Beyond?.Signal));
            yield return new Happening(row.Leave, Turn.Clears, () => Clear(section, train, arrivesAt));
        }
    }

    private string Set(SignalRoute route, string train)
    {
        box.Set(route);
        return $"{route} is set for {train}{(route.Points.Count > 0 ? $", with {string.Join(' ', route.Points)} locked" : "")}.";
    }

    private string Appear(Section section, string train)
    {
        box.Occupy(section, train);
        return $"{train} appears in {section}.";
    }

    private string? Enter(Section section, string train, Signal? passed)
    {
        box.Occupy(section, train, passed);
        return passed is not null ? $"{train} passes {passed}, which goes back to stop." : Detail($"{train} enters {section}.");
    }

    /// <param name="arrivesAt">The last signal of the journey, if this is its last section.</param>
    private string? Clear(Section section, string train, Signal? arrivesAt) =>
        box.Vacate(section) is { } released ? $"{train} clears {section}, which releases {released.Id}."
        : arrivesAt is not null ? $"{train} has arrived at {arrivesAt}, and leaves."
        : Detail($"{train} clears {section}.");

    private string? Detail(string caption) => isBrief ? null : caption;

    /// <param name="Happen">Changes the box, and gives the caption, if there is to be one.</param>
    private sealed record Happening(SimTime Time, Turn Turn, Func<string?> Happen);
}
