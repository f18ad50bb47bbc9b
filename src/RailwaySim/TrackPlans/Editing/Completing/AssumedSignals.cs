namespace RailwaySim.TrackPlans.Editing.Completing;

/// <summary>
/// Adds the signals and detectors that a plan lacks for trains to run on it, and for its table to be proved safe.
/// </summary>
internal sealed class AssumedSignals(EditablePlan plan)
{
    /// <summary>
    /// A junction with more routes from one signal is divided, as the proof looks at every pair of routes that meet.
    /// </summary>
    private const int MostRoutesFromASignal = 12;

    private const int MostJunctionsInARoute = 40;

    /// <summary>A signal of the source protects the junctions for so many berths ahead of it.</summary>
    private const double BerthsProtected = 3;

    /// <summary>A gap is divided if it is so many blocks long. Where the source has signals, its long blocks are real.</summary>
    private const double LongestGapInBlocks = 1.5;
    private const double LongestRealGapInBlocks = 3;

    private const double NearMetres = 0.01;

    private readonly HashSet<string> ids = new(
        plan.Tracks.SelectMany(track => track.Signals).Select(signal => signal.Id),
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<EditableEnd, int?> routesAhead = [];
    private int lastNumber;

    /// <summary>How far before an end a train must stand. Short tracks have less room.</summary>
    public static double ClearanceAt(EditableEnd end)
    {
        // Nothing is fouled at the stem of a switch, but its blades must be free to move.
        const double ShareAtAStem = 0.25;
        const double MostOfATrack = 0.15;
        double metres = end.Junction switch
        {
            null or { Kind: JunctionKind.Joint } => 0,
            { Kind: JunctionKind.Switch, Ends: [var stem, ..] } when stem == end => ShareAtAStem * end.Track.Mode.FoulingMetres,
            _ => end.Track.Mode.FoulingMetres,
        };
        return Math.Min(metres, MostOfATrack * end.Track.Metres);
    }

    /// <summary>For a source that has few signals or none.</summary>
    public void AddAll()
    {
        List<EditableEnd> ends = [.. plan.Ends.Where(end => end.IsAllowed && !end.Track.IsLink)];
        ends.ForEach(ProtectJunction);
        ends.ForEach(end => AddStarters(end, end.Track.Mode.BerthMetres));
        ends.FindAll(end => end.Track.Mode == TrackMode.Tram).ForEach(EndRoutesBehindJunction);
        ends.ForEach(DivideLine);
        foreach (EditableEnd end in ends.Where(end => end.Signals.Any()).ToList())
        {
            DivideRoutesAfter(end, depth: 0);
        }

        plan.Tracks.FindAll(track => !track.IsLink).ForEach(AddDetectors);
        ends.ForEach(GuardOpenEnd);
    }

    /// <summary>For a source with its own signalling: only what starting from a platform and the proof need.</summary>
    public void AddEssential()
    {
        foreach (EditableEnd end in plan.Ends.Where(end => end.IsAllowed))
        {
            AddStarters(end, double.PositiveInfinity);
            GuardOpenEnd(end);
        }
    }

    /// <summary>The distances before an end of the signals that face it, least first.</summary>
    private static List<double> SignalsBefore(EditableEnd end) =>
        [.. end.Signals.Select(signal => end.DistanceTo(signal.At)).Order()];

    /// <summary>
    /// Whether every train that comes to an end has passed a signal of the source within a distance, and no platform since.
    /// </summary>
    private static bool IsProtected(EditableEnd end, double metres, int depth)
    {
        const int MostTracksBack = 6;
        if (end.Signals.Any(signal => !signal.IsAssumed && end.DistanceTo(signal.At) <= metres))
        {
            return true;
        }

        return end.Track.Metres < metres
            && depth < MostTracksBack
            && end.Track.Platforms.Count == 0
            && end.Previous.Any()
            && end.Previous.All(before => IsProtected(before, metres - end.Track.Metres, depth + 1));
    }

    /// <summary>
    /// How far beyond an end the first signal is; null if a junction comes first, and infinite if the track ends.
    /// </summary>
    private static double? MetresToSignalAfter(EditableEnd end)
    {
        double metres = 0;
        EditableEnd at = end;
        while (at.Junction is { Kind: JunctionKind.Joint } && at.Onward.FirstOrDefault() is { } next)
        {
            if (SignalsBefore(next) is [.., var first])
            {
                return metres + next.Track.Metres - first;
            }

            if (next == end)
            {
                return null;
            }

            metres += next.Track.Metres;
            at = next;
        }

        return at.Junction is null or { Kind: JunctionKind.Joint } ? double.PositiveInfinity : null;
    }

    /// <summary>The length of plain track that leads to an end, as far as it matters for a berth.</summary>
    private static double PlainMetresBefore(EditableEnd end) =>
        end.Track.Metres
        + (end.Other.Junction is { Kind: JunctionKind.Joint } ? end.Previous.Sum(before => before.Track.Metres) : 0);

    private static bool IsBesidePlatform(EditableEnd end, double metresBefore) =>
        end.Track.Platforms.Exists(platform =>
            platform.From < end.PositionBefore(metresBefore) && end.PositionBefore(metresBefore) < platform.To
        );

    private static void AddDetectors(EditableTrack track)
    {
        List<EditableEnd> atJunctions = [.. track.Ends.Where(end => end.Junction is { Kind: not JunctionKind.Joint })];
        double fouling = track.Mode.FoulingMetres;
        if (
            atJunctions.Count > 0
            && track.Metres < track.Mode.BerthMetres
            && track is { Signals: [], Detectors: [], Platforms: [] }
        )
        {
            track.Detectors.Add(track.Metres / 2);
            return;
        }

        foreach (EditableEnd end in atJunctions)
        {
            IEnumerable<double> cuts = track.Signals.Select(signal => signal.At).Concat(track.Detectors);
            if (!cuts.Any(at => end.DistanceTo(at) <= Math.Min(2 * fouling, track.Metres / 2)))
            {
                track.Detectors.Add(end.PositionBefore(ClearanceAt(end)));
            }
        }
    }

    private void ProtectJunction(EditableEnd end)
    {
        TrackMode mode = end.Track.Mode;
        bool hasRoom = PlainMetresBefore(end) >= mode.BerthMetres || end.Other.Junction is null || end.Track.Platforms.Count > 0;
        if (
            end.Junction is { Kind: not JunctionKind.Joint }
            && hasRoom
            && !IsProtected(end, BerthsProtected * mode.BerthMetres, 0)
        )
        {
            Add(end, ClearanceAt(end), "before junctions");
        }
    }

    /// <param name="reach">How far beyond a platform a signal still serves as its starting signal.</param>
    private void AddStarters(EditableEnd end, double reach)
    {
        IEnumerable<double> heads = end.Track.Platforms.Select(platform =>
            end.DistanceTo(end.IsUp ? platform.To : platform.From)
        );
        foreach (double head in heads.Order())
        {
            double? ahead = SignalsBefore(end).FindLastIndex(before => before <= head + NearMetres) is >= 0 and int index
                ? head - SignalsBefore(end)[index]
                : head + MetresToSignalAfter(end);
            bool isAtTheBuffers = end.Junction is null && head <= reach;
            if (!isAtTheBuffers && !(ahead <= reach))
            {
                Add(end, head, "at platform ends");
            }
        }
    }

    /// <summary>Trams follow each other through a junction as soon as the first has room to stand beyond it.</summary>
    private void EndRoutesBehindJunction(EditableEnd end)
    {
        EditableTrack track = end.Track;
        double before = track.Metres - ClearanceAt(end.Other) - track.Mode.BerthMetres;
        bool isFarFromNext = before - SignalsBefore(end).LastOrDefault() >= track.Mode.BerthMetres;
        bool isBehindJunction = end.Other.Junction is { Kind: not JunctionKind.Joint };
        if (isBehindJunction && isFarFromNext && !end.IsWrongLine && !IsBesidePlatform(end, before))
        {
            Add(end, before, "behind junctions");
        }
    }

    /// <summary>Cuts long gaps into blocks. Against the usual direction, a line is one block from junction to junction.</summary>
    private void DivideLine(EditableEnd end)
    {
        EditableTrack track = end.Track;
        if (end.IsWrongLine)
        {
            return;
        }

        double tolerance = end.Signals.Any(signal => !signal.IsAssumed) ? LongestRealGapInBlocks : LongestGapInBlocks;
        List<double> bounds = [0, .. SignalsBefore(end), track.Metres];
        foreach ((double near, double far) in bounds.Zip(bounds.Skip(1)))
        {
            double middle = end.PositionBefore((near + far) / 2);
            double kmh = track.Limits.Where(limit => limit.From <= middle).Select(limit => limit.UpKmh).LastOrDefault();
            double block = Math.Max(2 * track.Mode.BerthMetres, kmh / 3.6 * track.Mode.BlockSeconds);
            int blocks = far - near > tolerance * block ? (int)Math.Round((far - near) / block) : 1;
            for (int index = 1; index < blocks; index++)
            {
                double before = double.Lerp(near, far, (double)index / blocks);
                if (!IsBesidePlatform(end, before))
                {
                    Put(end, before, "along the line");
                }
            }
        }
    }

    /// <summary>Adds signals beyond an end until its routes are few, and none can run in a circle.</summary>
    /// <returns>The number of routes that go on from there.</returns>
    private int DivideRoutesAfter(EditableEnd end, int depth)
    {
        List<EditableEnd> onward = [.. end.Onward];
        int[] routes = [.. onward.Select(next => RoutesOver(next, depth + 1))];
        while (routes.Sum() > MostRoutesFromASignal)
        {
            int most = Array.IndexOf(routes, routes.Max());
            Divide(onward[most]);
            routes[most] = 1;
        }

        return Math.Max(1, routes.Sum());
    }

    private int RoutesOver(EditableEnd end, int depth)
    {
        if (end.Signals.Any())
        {
            return 1;
        }

        // An end is without a count while the search is beyond it, so to meet it then is to have come full circle.
        if (routesAhead.TryAdd(end, null))
        {
            routesAhead[end] = DivideRoutesAfter(end, depth > MostJunctionsInARoute ? 0 : depth);
            if (depth > MostJunctionsInARoute)
            {
                Divide(end);
            }
        }
        else if (routesAhead[end] is null)
        {
            Divide(end);
        }

        return end.Signals.Any() ? 1 : routesAhead[end]!.Value;
    }

    private void Divide(EditableEnd end)
    {
        if (!end.Signals.Any())
        {
            Add(
                end,
                end.Track.Metres < end.Track.Mode.BerthMetres ? end.Track.Metres / 2 : ClearanceAt(end),
                "inside large junctions"
            );
        }
    }

    /// <summary>A train that comes in at an open end must meet its first signal before any switch or other section.</summary>
    private void GuardOpenEnd(EditableEnd inward)
    {
        EditableEnd open = inward.Other;
        if (open is not { Junction: null, IsOpen: true })
        {
            return;
        }

        EditableTrack track = inward.Track;
        double signal = inward.Signals.Select(each => open.DistanceTo(each.At)).DefaultIfEmpty(double.PositiveInfinity).Min();
        double opposing = open.Signals.Select(each => open.DistanceTo(each.At)).Append(track.Metres).Min();
        if (signal > opposing + NearMetres)
        {
            Add(inward, track.Metres - Math.Min(opposing / 2, track.Mode.BerthMetres), "where trains come in");
        }
    }

    private void Add(EditableEnd end, double metresBefore, string where)
    {
        if (!end.Signals.Any(other => Math.Abs(end.DistanceTo(other.At) - metresBefore) < NearMetres))
        {
            Put(end, metresBefore, where);
        }
    }

    /// <summary>For a place that is known to be free. To look for each of a long line's signals would be slow.</summary>
    private void Put(EditableEnd end, double metresBefore, string where)
    {
        string id;
        do
        {
            lastNumber++;
            id = $"{EditableSignal.AssumedPrefix}{lastNumber}";
        } while (!ids.Add(id));

        end.Track.Signals.Add(new EditableSignal(id, end.PositionBefore(metresBefore), end.IsUp, IsAssumed: true));
        plan.Notes.Add($"Assumed: signals {where}", id);
    }
}
