using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Formats.Traffic.Events;

/// <summary>
/// An event written as named properties in braces, as in <c>SignalFailureEvent { node: "A", ... }</c>. That form is not read,
/// but it gets one error, whose hint is the line to write in its place.
/// </summary>
internal sealed partial class BracedEvent
{
    // For each field of an event's line, the names of the properties that may hold it.
    private static readonly Dictionary<string, string[]> PropertyNames = new()
    {
        ["NODE"] = ["station", "station_name", "node", "node_name"],
        ["EXTRA_STOP"] = ["additional_delay"],
        ["STOP"] = ["stop_duration"],
        ["A"] = ["rail", "rail_id"],
        ["SPEED_FACTOR"] = ["speed_reduction", "speed_reduction_factor", "speed_factor"],
        ["NAME"] = ["type", "name"],
        ["CENTRE"] = ["center", "center_node", "centre"],
        ["RADIUS_KM"] = ["radius", "radius_km"],
        ["FRICTION_INCREASE"] = ["friction_increase"],
        ["START"] = ["start_time"],
    };

    private readonly Line opening;
    private readonly LineForm form;
    private readonly Dictionary<string, string> properties = new(StringComparer.OrdinalIgnoreCase);
    private bool isClosed;

    private BracedEvent(Line opening, LineForm form)
    {
        this.opening = opening;
        this.form = form;
        Add(opening);
    }

    [GeneratedRegex(@"^(?:([a-z]+?)(?:Event)?\s*\{|([a-z]+)Event\s*$)", RegexOptions.IgnoreCase)]
    private static partial Regex Opening { get; }

    [GeneratedRegex("""^(?:[{}]|//|"?[a-z_]+"?\s*:)""", RegexOptions.IgnoreCase)]
    private static partial Regex Continuation { get; }

    [GeneratedRegex("""//.*|\b([a-z_]+)"?\s*:\s*("[^"]*"|\([^()]*\)|\d+,\d+|[^\s,}]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex PropertyOrComment { get; }

    /// <summary>Null unless the line opens such an event.</summary>
    public static BracedEvent? OpenedBy(Line line)
    {
        // Setting up the expression costs more than reading a small file does, so it waits for a line that could match.
        bool mayOpen = line.Content.Contains('{') || line.Content.Contains("Event", StringComparison.OrdinalIgnoreCase);
        if (!mayOpen || !Opening.IsMatch(line.Content))
        {
            return null;
        }

        Match match = Opening.Match(line.Content.ToString());
        string kind = match.Groups[1].Value + match.Groups[2].Value;
        LineForm? form = Array.Find(Forms.Disruptions, form => form.Keyword.Equals(kind, StringComparison.OrdinalIgnoreCase));
        return form is null ? null : new BracedEvent(line, form);
    }

    /// <returns>Whether the line is a part of this event.</returns>
    public bool TryAdd(Line line)
    {
        if (isClosed || !Continuation.IsMatch(line.Content))
        {
            return false;
        }

        Add(line);
        return true;
    }

    public void Refuse()
    {
        List<string> words = [form.Keyword, .. form.Fields[1..form.Least].Select(ValueOf)];
        if (Property("end_time") is { } end)
        {
            words.Add(AsWord(end));
        }
        else if (Property("duration") is { } duration)
        {
            words.Add($"duration={AsWord(duration)}");
        }

        opening.Fault("An event is written on one line, without braces", $"write: {string.Join(' ', words)}");
    }

    private static string AsWord(string value) =>
        NumberText.Parse(value) is null ? Tokenizer.Quote(Tokenizer.Unquote(value.Trim())) : value;

    private void Add(Line line)
    {
        foreach (Match match in PropertyOrComment.Matches(line.Content.ToString()).Where(match => match.Groups[1].Success))
        {
            properties[match.Groups[1].Value] = match.Groups[2].Value;
        }

        isClosed = line.Content.Contains('}');
    }

    private string? Property(params string[] names) =>
        names.Select(properties.GetValueOrDefault).FirstOrDefault(value => value is not (null or "null"));

    /// <summary>A field that no property gives is left as its name, for the user to fill in.</summary>
    private string ValueOf(string field)
    {
        if (field is "A" or "B")
        {
            string[] ends = Tokenizer.SplitList(Property(PropertyNames["A"])?.Trim('(', ')') ?? "");
            return ends.Length == 2 ? Tokenizer.Quote(ends[field == "A" ? 0 : 1]) : field;
        }

        return Property(PropertyNames[field]) is { } value ? AsWord(value) : field;
    }
}
