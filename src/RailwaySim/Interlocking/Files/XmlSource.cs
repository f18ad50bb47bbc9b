using System.Xml;
using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Interlocking.Files;

/// <summary>An input parsed as XML within the limits, which knows the line of each element.</summary>
internal sealed class XmlSource
{
    private readonly int linesSkipped;

    /// <exception cref="InputException">It is not sound XML.</exception>
    public XmlSource(SourceText source)
    {
        // Blanks before the declaration are common, and not XML. Their lines are counted back in.
        string text = source.Text.TrimStart();
        if (text.Length == 0)
        {
            throw new InputException("The file is empty", source.Name);
        }

        Name = source.Name;
        linesSkipped = source.Text.AsSpan(0, source.Text.Length - text.Length).Count('\n');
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
                new Diagnostic($"This is not sound XML: {cause}", Name, Math.Max(1, fault.LineNumber) + linesSkipped),
            ]);
        }
    }

    public string Name { get; }

    public XElement Root { get; }

    public Diagnostic FaultAt(IXmlLineInfo place, string message, string? hint = null) =>
        new(message, Name, place.LineNumber + linesSkipped, hint: hint);

    private static XmlReader Open(string text) =>
        XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });

    /// <summary>This comes before a tree is built, as a deep one takes long to build and cannot be walked.</summary>
    private void CheckNesting(string text)
    {
        using XmlReader scan = Open(text);
        while (scan.Read())
        {
            if (scan.Depth > Limits.Nesting)
            {
                throw new InputException([
                    FaultAt((IXmlLineInfo)scan, $"The XML is nested deeper than the limit of {Limits.Nesting} levels"),
                ]);
            }
        }
    }
}
