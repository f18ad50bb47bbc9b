using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Gtfs.Reading;

/// <summary>
/// Which trips to take. An agency or a route is named by its id, or else by its name; routes may be several, with commas
/// between.
/// </summary>
/// <param name="Date">Null for the day with most rail trips.</param>
internal sealed record Selection(DateOnly? Date, string? Agency = null, string? Route = null);

/// <summary>A row of routes.txt.</summary>
internal sealed record FeedRoute(string Id, string Agency, string[] Names, int Type)
{
    /// <summary>Null for what does not run on rails.</summary>
    public Mode? Mode => Mode.Of(Type);
}

/// <summary>The routes of a feed, and those of them that a selection chooses.</summary>
internal sealed class RouteChoice
{
    private const int MostChoicesShown = 30;

    private readonly FeedFiles feed;
    private readonly Dictionary<string, FeedRoute> routes = [];
    private readonly string? agency;
    private readonly HashSet<string>? chosen;

    /// <exception cref="InputException">The selection names an agency or a route that the feed lacks.</exception>
    public RouteChoice(FeedFiles feed, Selection selection, Remarks remarks)
    {
        this.feed = feed;
        agency = selection.Agency is { } wanted ? FindAgency(wanted, remarks) : null;
        using FeedTable table = feed.Open("routes.txt", remarks, "route_id", "route_type");
        while (table.Next())
        {
            var route = new FeedRoute(
                table.Id("route_id"),
                table.Id("agency_id"),
                [table["route_short_name"], table["route_long_name"]],
                (int)(table.Number("route_type") ?? -1)
            );
            routes.TryAdd(route.Id, route);
        }

        // A route's own name may have a comma in it.
        if (selection.Route is { } typed)
        {
            chosen = [.. (Matching(typed).Count > 0 ? [typed] : Tokenizer.SplitList(typed)).SelectMany(Require)];
        }
    }

    public bool HasRail => routes.Values.Any(route => IsChosen(route) && route.Mode is not null);

    public FeedRoute? Find(string id) => routes.GetValueOrDefault(id);

    public bool IsChosen(FeedRoute route) => (agency is null || route.Agency == agency) && chosen?.Contains(route.Id) != false;

    private static string Choices(string typed, List<(string Id, string Name)> known)
    {
        List<(string Id, string Name)> near = known.FindAll(each =>
            each.Name.Contains(typed, StringComparison.OrdinalIgnoreCase)
        );
        IEnumerable<string> shown = (near.Count > 0 ? near : known)
            .Take(MostChoicesShown)
            .Select(each => $"{each.Id} ({each.Name})");
        return (near.Count == 0 ? Suggestion.For(typed, known.Select(each => each.Id)) : null)
            ?? $"it has {string.Join(", ", shown)}";
    }

    private List<string> Matching(string wanted) =>
        routes.ContainsKey(wanted)
            ? [wanted]
            : [.. routes.Values.Where(route => wanted.Length > 0 && route.Names.Contains(wanted)).Select(route => route.Id)];

    private List<string> Require(string wanted)
    {
        if (Matching(wanted) is [_, ..] ids)
        {
            return ids;
        }

        List<(string, string)> onRails =
        [
            .. routes.Values
                .Where(route => route.Mode is not null)
                .Select(route => (route.Id, string.Join(' ', route.Names).Trim())),
        ];
        throw new InputException($"Route '{wanted}' not found in the feed", feed.Name, Choices(wanted, onRails));
    }

    /// <returns>Its id; null in a feed with one agency, whose routes need not name it.</returns>
    private string? FindAgency(string wanted, Remarks remarks)
    {
        List<(string Id, string Name)> agencies = [];
        using FeedTable table = feed.Open("agency.txt", remarks, "agency_name");
        while (table.Next())
        {
            agencies.Add((table.Id("agency_id"), table["agency_name"]));
        }

        string id = agencies.Find(each => each.Id == wanted).Id
            ?? agencies.Find(each => each.Name == wanted).Id
            ?? throw new InputException($"Agency '{wanted}' not found in the feed", feed.Name, Choices(wanted, agencies));
        return agencies.Count == 1 ? null : id;
    }
}
