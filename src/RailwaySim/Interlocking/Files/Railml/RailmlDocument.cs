using System.Xml;
using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>
/// A railML file as XML, whatever its namespace. It remembers what has been read, so that the rest can be named.
/// </summary>
internal sealed class RailmlDocument(XmlSource source)
{
    public const double FurthestMetres = 1e7;
    public const double HighestKmh = 1000;
    public const double SteepestPermille = 1000;

    private const int MostNamesInAWarning = 40;

    // These change neither track nor signalling.
    private static readonly HashSet<string> Harmless =
    [
        "metadata",
        "geoCoord",
        "infrastructureVisualizations",
        "trackGroups",
        "infraAttrGroupRefs",
        "additionalName",
        "state",
    ];

    private readonly HashSet<XElement> read = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string Warning, string Name)> warned = [];

    public XElement Root => source.Root;

    public FaultList Faults { get; } = new();

    /// <summary>Each warning with the elements that it concerns, and last a count of all that was not read.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (IGrouping<string, string> warning in warned.Distinct().GroupBy(each => each.Warning, each => each.Name))
            {
                yield return $"{warning.Key}: {NameList.Of(warning, MostNamesInAWarning)}";
            }

            string[] unread = [.. UnreadIn(Root).CountBy(each => each.Name.LocalName).Select(kind => $"{kind.Value} {kind.Key}")];
            if (unread.Length > 0)
            {
                yield return $"Not supported, and so not used: {string.Join(", ", unread)}";
            }
        }
    }

    public static string? Text(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>One of an attribute's fixed choices, in lower case.</summary>
    public static string? Word(XElement element, string attribute) => Text(element, attribute)?.ToLowerInvariant();

    /// <summary>An attribute of the schema's boolean type, which may also be written 1 or 0.</summary>
    public static bool? Flag(XElement element, string attribute) =>
        Word(element, attribute) is { } word ? word is "true" or "1" : null;

    public static string IdOf(XElement element) =>
        PlanBuilder.TableName(
            Text(element, "id") ?? Text(element, "name") ?? $"{element.Name.LocalName}{((IXmlLineInfo)element).LineNumber}"
        );

    /// <summary>An element's id, made fit for a track plan.</summary>
    public static string NameOf(XElement element) => PlainName.Of(IdOf(element)) ?? element.Name.LocalName;

    public static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(element => element.Name.LocalName == name);

    /// <summary>Whether any of an element's states closes or disables it.</summary>
    public static bool IsOutOfUse(XElement element) =>
        StatesOf(element).Any(state => Flag(state, "disabled") == true || Word(state, "status") is "closed" or "disabled");

    /// <summary>An element's own states, and not those of the things on it.</summary>
    public static IEnumerable<XElement> StatesOf(XElement element) =>
        element.Elements()
            .SelectMany(child => child.Name.LocalName == "states" ? child.Elements() : [child])
            .Where(child => child.Name.LocalName == "state");

    public static IEnumerable<XElement> All(XElement parent, params string[] names) =>
        parent.Descendants().Where(element => names.Contains(element.Name.LocalName));

    /// <summary>Counts an element as read, so that it is not named among those that are not supported.</summary>
    public XElement Take(XElement element)
    {
        read.UnionWith(element.AncestorsAndSelf());
        return element;
    }

    /// <summary>Counts an element as read, with all that is inside it.</summary>
    public XElement TakeWhole(XElement element)
    {
        read.UnionWith(element.Descendants());
        return Take(element);
    }

    /// <returns>Null if the attribute is missing, or if it is not within the bounds. The latter is reported as a fault.</returns>
    public double? Number(XElement element, string attribute, double least, double most)
    {
        string? given = Text(element, attribute);
        double? number = given is null ? null : NumberText.Parse(given.Replace(',', '.'));
        if (given is null || (number >= least && number <= most))
        {
            return number;
        }

        string bounds = $"from {NumberText.Show(least)} to {NumberText.Show(most)}";
        Fault(element, $"its {attribute} must be a number {bounds}, not '{given}'");
        return null;
    }

    /// <summary>Where an element stands, for faults that are found later.</summary>
    public Line LineOf(XElement element) =>
        new(source.Name, source.FaultAt(element, "").Line ?? 1, IdOf(element).AsMemory(), Faults);

    public double PositionOf(XElement element)
    {
        string? given = Text(element, "pos");
        if (NumberText.Parse(given?.Replace(',', '.') ?? "") is >= -FurthestMetres and <= FurthestMetres and double metres)
        {
            return metres;
        }

        Fault(element, given is null ? "it has no pos" : $"its pos must be a number of metres, not '{given}'");
        return 0;
    }

    public void Fault(XElement element, string message) =>
        Faults.Add(source.FaultAt(element, $"{element.Name.LocalName} '{IdOf(element)}': {message}"));

    public void Warn(string warning, string name) => warned.Add((warning, name));

    public void Warn(string warning, XElement element) => Warn(warning, IdOf(element));

    /// <summary>A file with planned elements is a design, and the table is for that design.</summary>
    public void WarnIfPlanned(XElement element)
    {
        if (!IsOutOfUse(element) && StatesOf(element).Any(state => Word(state, "status") is "planned" or "conceptual"))
        {
            Warn("Taken as built, though they are only planned", element);
        }
    }

    public bool IsNameTaken(string name) => names.Contains(name);

    public string UniqueName(XElement element, string name)
    {
        if (!names.Add(name))
        {
            Fault(element, "another signal, switch or end has the same id");
        }

        return name;
    }

    private IEnumerable<XElement> UnreadIn(XElement parent) =>
        parent
            .Elements()
            .Where(element => !Harmless.Contains(element.Name.LocalName))
            .SelectMany(element => read.Contains(element) || !element.HasAttributes ? UnreadIn(element) : [element]);
}
