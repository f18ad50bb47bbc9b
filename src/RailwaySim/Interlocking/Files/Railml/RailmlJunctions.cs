using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>
/// Reads switches and crossings, and joins the connections between tracks. Each is given the port below it on its own track, and
/// the port above.
/// </summary>
internal sealed class RailmlJunctions(RailmlDocument xml, PlanBuilder builder)
{
    private readonly Dictionary<string, (XElement Element, Port? Port)> connections = [];

    public void ReadSwitch(XElement element, Port below, Port above)
    {
        List<XElement> ways = [.. All(element, "connection")];
        if (ways is [_] or [_, _] && (ways.TrueForAll(IsOutgoing) || ways.TrueForAll(IsIncoming)))
        {
            ReadPoints(element, ways, below, above);
        }
        else
        {
            Refuse(
                element,
                "a switch needs one connection, or two for a three-way switch, and they must be all outgoing or all incoming"
            );
        }
    }

    /// <summary>At a crossing, a connection is passable if a train can turn between it and the crossing's own track.</summary>
    public void ReadCrossing(XElement element, Port below, Port above)
    {
        List<XElement> ways = [.. All(element, "connection")];
        string? type = Word(element, "type");
        bool isSlip = type is "simpleswitchcrossing" or "doubleswitchcrossing";
        if (ways is not [var one, var other] || (isSlip && !(ways.Exists(IsOutgoing) && ways.Exists(IsIncoming))))
        {
            Refuse(element, "a crossing needs two connections; at a slip, one is incoming and the other outgoing");
            return;
        }

        List<XElement> turns = isSlip ? ways.FindAll(IsPassable) : [];
        if (turns.Count == 2 && type == "doubleswitchcrossing")
        {
            ReadPoints(element, ways, below, above);
        }
        else if (turns is [var turn])
        {
            xml.UniqueName(element, $"{IdOf(element)}.a");
            xml.UniqueName(element, $"{IdOf(element)}.b");
            CrossingEnds slip = builder.SingleSlip(IdOf(element));
            below.Join(IsOutgoing(turn) ? slip.A1 : slip.A2);
            above.Join(IsOutgoing(turn) ? slip.A2 : slip.A1);
            Expect(turn, slip.B2);
            Expect(turn == one ? other : one, slip.B1);
        }
        else
        {
            if (isSlip || type is not (null or "simplecrossing"))
            {
                xml.Warn("Read as plain crossings, as the file does not say which way a train can turn", element);
            }

            CrossingEnds diamond = builder.Diamond(IdOf(element));
            below.Join(diamond.A1);
            above.Join(diamond.A2);
            Expect(one, diamond.B1);
            Expect(other, diamond.B2);
        }
    }

    /// <param name="port">Null for a connection of a faulty element, so that its partner is not reported as well.</param>
    public void Expect(XElement connection, Port? port)
    {
        if (!connections.TryAdd(Text(connection, "id") ?? "", (xml.Take(connection), port)))
        {
            xml.Fault(connection, "another connection has the same id");
        }
    }

    public void JoinTracks()
    {
        foreach ((string id, (XElement connection, Port? port)) in connections)
        {
            string? target = Text(connection, "ref");
            if (
                !connections.TryGetValue(target ?? "", out (XElement Element, Port? Port) other)
                || Text(other.Element, "ref") != id
                || other.Element == connection
            )
            {
                xml.Fault(connection, $"it refers to '{target}', which is no connection that refers back to it");
            }
            else if (port is { Beyond: null } near && other.Port is { } far)
            {
                builder.Join(near, far, IdOf(connection));
            }
        }
    }

    private static bool IsOutgoing(XElement connection) => Word(connection, "orientation") == "outgoing";

    private static bool IsIncoming(XElement connection) => Word(connection, "orientation") == "incoming";

    private static bool IsPassable(XElement connection) => Flag(connection, "passable") != false;

    private void Refuse(XElement element, string rule)
    {
        xml.Fault(element, rule);
        foreach (XElement connection in All(element, "connection"))
        {
            Expect(connection, null);
        }
    }

    /// <summary>
    /// A point for each connection: a three-way switch is two in a row, and a double slip two that stand stem to stem.
    /// </summary>
    private void ReadPoints(XElement element, List<XElement> ways, Port below, Port above)
    {
        string id = IdOf(element);
        if (ways is [var only])
        {
            ReadPoint(element, id, only, below, above);
            return;
        }

        Piece between = builder.Link(id);
        List<XElement> inOrder = [.. ways.OrderBy(IsOutgoing)];
        ReadPoint(element, $"{id}.a", inOrder[0], below, between[Side.Back]);
        ReadPoint(element, $"{id}.b", inOrder[1], between[Side.Front], above);
    }

    private void ReadPoint(XElement element, string name, XElement way, Port below, Port above)
    {
        // The connection may be the straight way, and the track itself the branch.
        bool isStraight = Word(way, "course") == "straight";
        string? course = isStraight ? Word(element, "trackContinueCourse") : Word(way, "course");
        double? kmh = isStraight ? null : NumberText.Parse(Text(way, "maxSpeed") ?? "");
        Piece point = builder.Add(
            new Piece(xml.UniqueName(element, name), isPoint: true, default)
            {
                BranchesRight = course != "left",
                BranchLimit = kmh > 0 ? Speed.FromKilometresPerHour(kmh.Value) : Speed.Unlimited,
            }
        );
        below.Join(point[IsOutgoing(way) ? Side.Back : OwnLeg()]);
        above.Join(point[IsOutgoing(way) ? OwnLeg() : Side.Back]);
        Port leg = point[isStraight ? Side.Front : Side.Branch];
        if (!IsPassable(way))
        {
            xml.Warn("No route leads over a leg that is not passable", element);
            Piece barrier = builder.Link(name);
            barrier.IsClosed = true;
            leg.Join(barrier[Side.Back]);
            leg = barrier[Side.Front];
        }

        Expect(way, leg);

        Side OwnLeg() => isStraight ? Side.Branch : Side.Front;
    }
}
