using RailwaySim.Formats.Text;
using RailwaySim.Paths;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports.Warnings;

/// <summary>Says where signals stand too close together for a train to run at its speed.</summary>
internal static class SignalSpacingWarning
{
    private const int MostNamed = 5;

    /// <summary>Null if every train can stop from every warning point on its usual way.</summary>
    public static string? Of(ITrackModel model, IEnumerable<Itinerary> trains)
    {
        if (!model.Signalling.IsLineside)
        {
            return null;
        }

        int slowed = 0;
        HashSet<TrainPath> seen = [];
        OrderedDictionary<string, string> places = [];
        foreach (Itinerary train in trains)
        {
            TrainPath path = model.UsualPath(train);
            slowed += path.ShortWarnings.Count > 0 ? 1 : 0;
            if (!seen.Add(path))
            {
                continue;
            }

            foreach (int step in path.ShortWarnings)
            {
                Position signal = path.Steps[step].End;
                Length room = signal - path.Profile.Signals!.WarningPointFor(signal);
                string detail = $"{train.Service.Name} is warned {NumberText.Show(room.Metres, "#,0")} m before";
                places.TryAdd(PlaceOf(model, path, step), detail);
            }
        }

        if (slowed == 0)
        {
            return null;
        }

        IEnumerable<string> named = places.Take(MostNamed).Select(place => $"{place.Key} ({place.Value})");
        return $"{Wording.Count(slowed, "train")} could not stop from a warning point at full speed, and will run slower "
            + string.Join(", ", named)
            + (places.Count > MostNamed ? $", and in {Wording.Count(places.Count - MostNamed, "more place")}" : "");
    }

    private static string PlaceOf(ITrackModel model, TrainPath path, int step)
    {
        Rail rail = path.Route.Rails[path.Steps[step].Leg];
        return model.SignalBefore(path, step + 1) is { } signal ? $"before signal {signal} on {rail}" : $"on {rail}";
    }
}
