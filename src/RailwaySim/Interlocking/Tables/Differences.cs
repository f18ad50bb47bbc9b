using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Tables;

/// <summary>
/// How a user's table differs from the derived one. Rows are matched by their track, and the order within a cell does not
/// count.
/// </summary>
internal static class Differences
{
    public static IEnumerable<string> Of(ControlTable own, ControlTable derived)
    {
        Dictionary<SignalRoute, SignalRoute?> twins = own.Routes.ToDictionary(route => route, route => TwinOf(route, derived));
        ILookup<SignalRoute?, SignalRoute> owners = own.Routes.ToLookup(route => twins[route]);
        IEnumerable<string> InOwnIds(List<SignalRoute> routes) =>
            routes.SelectMany(route => owners[route]).Select(route => route.Id);

        // A table without that column makes no claim about it.
        bool listsExclusions = own.Routes.Exists(route => route.AlsoExcludes.Count > 0);
        foreach ((SignalRoute route, SignalRoute? twin) in twins)
        {
            if (twin is null)
            {
                yield return $"{route}: is no route by the rules";
                continue;
            }

            string?[] faults =
            [
                Compare("points", route.Points, twin.Points),
                Compare<Signal>("signals", route.Signals, twin.Signals),
                Compare("path", route.Path, twin.Path),
                Compare("overlap", route.Overlap, twin.Overlap),
                Compare("overlap_points", route.OverlapPoints, twin.OverlapPoints),
                Compare("conflicts", route.Conflicts.Select(other => other.Id), InOwnIds(twin.Conflicts)),
                listsExclusions
                    ? Compare("also_excludes", route.AlsoExcludes.Select(other => other.Id), InOwnIds(twin.AlsoExcludes))
                    : null,
            ];
            foreach (string fault in faults.OfType<string>())
            {
                yield return $"{route}: {fault}";
            }
        }

        if (derived.Routes.FindAll(route => !owners.Contains(route)) is [_, ..] absent)
        {
            IEnumerable<string> ends = absent.Select(route => $"{route.Source} to {route.Destination}");
            yield return $"Not in the table: {string.Join(", ", ends)}";
        }
    }

    private static SignalRoute? TwinOf(SignalRoute route, ControlTable derived) =>
        derived.From[route.Source].FirstOrDefault(other => other.Course.Passages.SequenceEqual(route.Course.Passages));

    private static string? Compare<T>(string column, IEnumerable<T> given, IEnumerable<T> derived) =>
        (string.Join(' ', given.Except(derived)), string.Join(' ', derived.Except(given))) switch
        {
            ("", "") => null,
            (var extra, "") => $"{column} also has {extra}",
            ("", var lacking) => $"{column} lacks {lacking}",
            var (extra, lacking) => $"{column} has {extra} where the rules give {lacking}",
        };
}
