using System.Xml;
using System.Xml.Linq;
using RailwaySim.Formats.Text;

namespace RailwaySim.Interlocking.Files;

/// <summary>
/// A railML file as XML, whatever its namespace. It remembers what has been read, so that the rest can be named.
/// </summary>
internal sealed class RailmlDocument
{
    private const double FurthestMetres = 1e7;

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

    private readonly string name;
    private readonly int linesSkipped;
    private readonly HashSet<XElement> read = [];

    public RailmlDocument(SourceText source)
    {
        // Blanks before the declaration are common, and not XML. Their lines are counted back in.
        string text = source.Text.TrimStart();
        (name, linesSkipped) = (source.Name, source.Text.AsSpan(0, source.Text.Length - text.Length).Count('\n'));
        try
        {
            CheckNesting(text);
            using XmlReader reader = Open(text);
            Root = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException fault)
        {
            string cause = text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                ? "a DOCTYPE and its entities are not read"
                : Typography.FaultIn(fault.Message) ?? fault.Message.Split(" Line ")[0].TrimEnd('.');
            throw new InputException([
                new Diagnostic($"This is not sound XML: {cause}", name, Math.Max(1, fault.LineNumber) + linesSkipped),
            ]);
        }
    }

    public XElement Root { get; }

    public FaultList Faults { get; } = new();

    /// <summary>Such as "37 radiusChange". Empty containers and notes without effect are left out.</summary>
    public IEnumerable<string> Unread => UnreadIn(Root).CountBy(KindOf).Select(kind => $"{kind.Value} {kind.Key}");

    public static string? Text(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>One of an attribute's fixed choices, in lower case.</summary>
    public static string? Word(XElement element, string attribute) => Text(element, attribute)?.ToLowerInvariant();

    /// <summary>Ids become table entries, which blanks, commas and semicolons separate.</summary>
    public static string IdOf(XElement element)
    {
        string id = Text(element, "id") ?? Text(element, "name") ?? $"{element.Name.LocalName}{LineOf(element)}";
        return string.Concat(
            id.Select(letter => char.IsWhiteSpace(letter) || char.IsControl(letter) || letter is ',' or ';' or '>' ? '_' : letter)
        );
    }

    public static IEnumerable<XElement> All(XElement parent, params string[] names) =>
        parent.Descendants().Where(element => names.Contains(element.Name.LocalName));

    public XElement Take(XElement element)
    {
        read.UnionWith(element.AncestorsAndSelf());
        return element;
    }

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
        Faults.Add(
            new Diagnostic($"{element.Name.LocalName} '{IdOf(element)}': {message}", name, LineOf(element) + linesSkipped)
        );

    private static int LineOf(IXmlLineInfo element) => element.LineNumber;

    private static XmlReader Open(string text) =>
        XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });

    private static string KindOf(XElement element) =>
        element.Name.LocalName == "signal" ? $"signal of type {Text(element, "type")}" : element.Name.LocalName;

    /// <summary>Before a tree is built, as a deep one takes long to build and cannot be walked.</summary>
    private void CheckNesting(string text)
    {
        using XmlReader scan = Open(text);
        while (scan.Read())
        {
            if (scan.Depth > Limits.Nesting)
            {
                throw new InputException([
                    new Diagnostic(
                        $"The XML is nested deeper than the limit of {Limits.Nesting} levels",
                        name,
                        LineOf((IXmlLineInfo)scan) + linesSkipped
                    ),
                ]);
            }
        }
    }

    private IEnumerable<XElement> UnreadIn(XElement parent) =>
        parent
            .Elements()
            .Where(element => !Harmless.Contains(element.Name.LocalName))
            .SelectMany(element => read.Contains(element) || !element.HasAttributes ? UnreadIn(element) : [element]);
}
