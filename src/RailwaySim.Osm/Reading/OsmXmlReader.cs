using System.Globalization;
using System.Xml;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Osm.Reading;

/// <summary>Reads OpenStreetMap XML, as the API, Overpass, osmium and JOSM write it.</summary>
internal sealed class OsmXmlReader(RailwayMap map)
{
    private XmlReader xml = null!;
    private int linesSkipped;

    public void Read(TextReader text, MapPass pass)
    {
        // Blanks before the declaration are common, and not XML. Their lines are counted back in.
        linesSkipped = 0;
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            linesSkipped += text.Read() == '\n' ? 1 : 0;
        }

        try
        {
            using XmlReader reader = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            xml = reader;
            ReadElements(pass);
        }
        catch (XmlException fault)
        {
            string cause = fault.Message.Contains("DTD", StringComparison.Ordinal)
                ? "a DOCTYPE and its entities are not read"
                : Typography.FaultIn(fault.Message) ?? fault.Message.Split(" Line ")[0].TrimEnd('.');
            throw new InputException([
                new Diagnostic($"This is not sound XML: {cause}", map.Name, Math.Max(1, fault.LineNumber) + linesSkipped),
            ]);
        }
    }

    private void ReadElements(MapPass pass)
    {
        xml.MoveToContent();
        if (xml.LocalName != "osm")
        {
            string hint = xml.LocalName.Equals("railml", StringComparison.OrdinalIgnoreCase)
                ? "; railML is read by import railml"
                : "";
            throw Fault($"This XML is not OpenStreetMap data, as it begins with <{xml.LocalName}> and not <osm>{hint}");
        }

        while (Next())
        {
            // JOSM keeps what its user has deleted, and history files what is gone.
            if (xml is not { NodeType: XmlNodeType.Element, Depth: 1 } || xml["action"] == "delete" || xml["visible"] == "false")
            {
                continue;
            }

            if (pass == MapPass.Ways && xml.LocalName == "way")
            {
                ReadWay();
            }
            else if (pass == MapPass.Nodes && xml.LocalName == "node")
            {
                ReadNode();
            }
            else if (xml.LocalName == "remark" && Next() && xml.Value.Contains("error", StringComparison.Ordinal))
            {
                throw Fault($"Overpass did not finish this answer: {xml.Value.Trim()}");
            }
        }
    }

    private void ReadNode()
    {
        long id = Id("id");
        double latitude = Degrees("lat");
        double longitude = Degrees("lon");
        map.Offer(id, latitude, longitude, ReadChildren([]));
    }

    private void ReadWay()
    {
        long id = Id("id");
        List<(long Id, double Latitude, double Longitude)> nodes = [];
        Tags tags = ReadChildren(nodes);
        if (tags.Keys.Any(RailwayMap.IsRailwayKey) && map.Offer(new MapWay(id, [.. nodes.Select(node => node.Id)], tags)))
        {
            // Overpass can give the places of a way's nodes with the way.
            nodes
                .FindAll(node => !double.IsNaN(node.Latitude))
                .ForEach(node => map.Offer(node.Id, node.Latitude, node.Longitude, Tags.None));
        }
    }

    private Tags ReadChildren(List<(long Id, double Latitude, double Longitude)> nodes)
    {
        if (xml.IsEmptyElement)
        {
            return Tags.None;
        }

        Tags tags = [];
        while (Next() && xml.Depth > 1)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "tag" })
            {
                tags[xml["k"] ?? ""] = xml["v"] ?? "";
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "nd" })
            {
                nodes.Add((Id("ref"), Degrees("lat"), Degrees("lon")));
            }

            if (nodes.Count + tags.Count > Limits.Items)
            {
                throw Fault("An element is over the limit of 1,000,000 nodes and tags");
            }
        }

        return tags;
    }

    private bool Next()
    {
        bool hasRead = xml.Read();
        return hasRead && xml.Depth > Limits.Nesting
            ? throw Fault($"The XML is nested deeper than the limit of {Limits.Nesting} levels")
            : hasRead;
    }

    private long Id(string attribute) =>
        long.TryParse(xml[attribute], NumberStyles.Integer, CultureInfo.InvariantCulture, out long id)
            ? id
            : throw Fault($"The {attribute} of a {xml.LocalName} must be a whole number, not '{xml[attribute]}'");

    /// <summary>Not a number if the attribute is missing.</summary>
    private double Degrees(string attribute) =>
        xml[attribute] is not { } text ? double.NaN
        : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double degrees) ? degrees
        : throw Fault($"The {attribute} of a {xml.LocalName} must be a number of degrees, not '{text}'");

    private InputException Fault(string message) =>
        new([new Diagnostic(message, map.Name, ((IXmlLineInfo)xml).LineNumber + linesSkipped)]);
}
