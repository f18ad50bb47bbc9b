using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>
/// Finds where the timetable has trains meet on single track. No loop is added, as the plan must stay true to its source.
/// </summary>
internal static class MissingLoops
{
    public static void Note(List<LaidTrain> trains, StopPlaces places, PlanNotes notes)
    {
        IEnumerable<Meet> meets = trains
            .SelectMany(PassingsOf)
            .GroupBy(passing => passing.Track)
            .SelectMany(MeetsOn)
            .DistinctBy(meet => (meet.Up.Train, meet.Down.Train))
            .Where(meet => !places.HasTrackBeside(meet.Up.Track, meet.At));
        foreach (IGrouping<Station, Meet> near in meets.GroupBy(meet => meet.Station).OrderByDescending(near => near.Count()))
        {
            Meet first = near.MinBy(meet => meet.Seconds)!;
            notes.Add(
                "Loops needed: the timetable has trains meet on single track, so one must wait for the other, at or near",
                $"{near.Key.Name} ({near.Count()} a day; first {first.Up.Train.Name} and {first.Down.Train.Name} "
                    + $"at {TimeText.NearestMinute(SimTime.FromSeconds(first.Seconds))})"
            );
        }
    }

    /// <summary>A train is taken to run evenly from one departure to the next, and to arrive at last when it is due.</summary>
    private static IEnumerable<Passing> PassingsOf(LaidTrain train)
    {
        List<TimedHops> runs = [.. TimedHops.Of(train)];
        foreach ((int index, TimedHops run) in runs.Index())
        {
            double metres = run.Calls.Skip(1).Sum(call => call.Way.Sum(part => part.Metres));
            double pace = ((index + 1 < runs.Count ? runs[index + 1].Departure : run.Arrival) - run.Departure).Seconds / metres;
            double seconds = run.Departure.Seconds;
            foreach (LaidCall call in run.Calls.Skip(1))
            {
                foreach (TrackRun part in call.Way.Where(part => part.Metres > 0))
                {
                    if (!part.Track.IsOneWay)
                    {
                        yield return new Passing(train.Trip, call, part, seconds, seconds + (pace * part.Metres));
                    }

                    seconds += pace * part.Metres;
                }
            }
        }
    }

    private static IEnumerable<Meet> MeetsOn(IEnumerable<Passing> passings)
    {
        List<Passing> present = [];
        foreach (Passing passing in passings.OrderBy(each => each.Enters))
        {
            present.RemoveAll(other => other.Leaves < passing.Enters);
            foreach (Passing other in present.Where(other => other.Run.IsUp != passing.Run.IsUp && other.Train != passing.Train))
            {
                Passing up = passing.Run.IsUp ? passing : other;
                Passing down = passing.Run.IsUp ? other : passing;
                double until = Math.Min(up.Leaves, down.Leaves);
                double gapAtFirst = down.PositionAt(passing.Enters) - up.PositionAt(passing.Enters);
                double gapAtLast = down.PositionAt(until) - up.PositionAt(until);
                if (gapAtFirst > 0 && gapAtLast <= 0)
                {
                    yield return new Meet(up, down, double.Lerp(passing.Enters, until, gapAtFirst / (gapAtFirst - gapAtLast)));
                }
            }

            present.Add(passing);
        }
    }

    /// <param name="Next">The call that the train is on its way to.</param>
    private sealed record Passing(ScheduledTrip Train, LaidCall Next, TrackRun Run, double Enters, double Leaves)
    {
        public EditableTrack Track => Run.Track;

        public double PositionAt(double seconds) =>
            Leaves > Enters ? double.Lerp(Run.From, Run.To, (seconds - Enters) / (Leaves - Enters)) : Run.To;
    }

    private sealed record Meet(Passing Up, Passing Down, double Seconds)
    {
        public double At => Up.PositionAt(Seconds);

        /// <summary>The nearer of the stations that the two trains are heading for.</summary>
        public Station Station => (MetresLeft(Up) <= MetresLeft(Down) ? Up : Down).Next.Place.Stop.Station;

        private double MetresLeft(Passing passing) =>
            passing.Next.Way.SkipWhile(run => run != passing.Run).Sum(run => run.Metres) - Math.Abs(At - passing.Run.From);
    }
}
