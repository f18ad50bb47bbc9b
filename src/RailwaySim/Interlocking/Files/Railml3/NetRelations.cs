using System.Xml.Linq;
using RailwaySim.Collections;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.TrackPlans.Editing;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml3;

/// <summary>
/// Joins the tracks of a railML 3 file. Its net relations say which moves are possible. Its switches and crossings add names,
/// which way is straight, and the limits on branches.
/// </summary>
internal sealed class NetRelations(RailmlDocument xml, NetElements elements, EditablePlan plan)
{
    private const int MostEnds = 16;

    private readonly Dictionary<string, EndPair> relations = [];
    private readonly List<EndPair> moves = [];
    private readonly List<EndPair> touching = [];

    /// <param name="isInUse">Whether a switch or crossing is in use. No train passes one that is not.</param>
    public void Join(Func<XElement, bool> isInUse)
    {
        foreach (XElement relation in All(xml.Root, "netRelation").Select(xml.TakeWhole))
        {
            Read(relation);
        }

        List<(XElement Element, List<EditableEnd> Ends)> devices =
        [
            .. All(xml.Root, "switchIS", "crossing").Select(xml.TakeWhole).Select(device => (device, EndsOf(device))),
        ];
        foreach ((_, List<EditableEnd> ends) in devices.Where(device => device.Element.Name.LocalName == "crossing"))
        {
            touching.AddRange(ends.Select(end => new EndPair(ends[0], end)));
        }

        ILookup<EditableEnd, EndPair> touchingAt = ByEnd(touching);
        ILookup<EditableEnd, EndPair> movesAt = ByEnd(moves);
        ILookup<EditableEnd, XElement> devicesAt = devices
            .SelectMany(device => device.Ends, (device, end) => (device.Element, End: end))
            .ToLookup(each => each.End, each => each.Element);
        HashSet<EditableEnd> met = [];
        HashSet<XElement> crossingsBuilt = [];
        foreach (EditableEnd first in plan.Ends.ToList())
        {
            List<EditableEnd> ends = Reach.From(first, end => touchingAt[end].Select(pair => pair.Opposite(end)), met);
            List<EndPair> here = [.. ends.SelectMany(end => movesAt[end]).Distinct()];
            List<XElement> named = [.. ends.SelectMany(end => devicesAt[end]).Distinct().OrderBy(IsPartOfAnother)];
            if (here.Count > 1)
            {
                crossingsBuilt.UnionWith(named);
            }

            if (ends.Count > MostEnds)
            {
                xml.Fault(named.FirstOrDefault() ?? xml.Root, $"more than {MostEnds} ends of net elements meet at {first.Name}");
            }
            else if (here.Count > 0 && named.TrueForAll(each => isInUse(each)))
            {
                Build(first, here, named);
            }
        }

        // Leaving out a crossing that could not be built would let two trains onto it.
        IEnumerable<XElement> crossings = devices.Select(each => each.Element).Where(each => each.Name.LocalName == "crossing");
        foreach (XElement crossing in crossings.Except(crossingsBuilt))
        {
            xml.Fault(crossing, "its branches or net relations must say which four ends of net elements meet at it");
        }
    }

    private static bool IsPartOfAnother(XElement device) => Text(device, "belongsToParent") is not null;

    private static ILookup<EditableEnd, EndPair> ByEnd(List<EndPair> pairs) =>
        pairs
            .SelectMany(pair => new[] { pair.One, pair.Other }, (pair, end) => (Pair: pair, End: end))
            .ToLookup(each => each.End, each => each.Pair);

    private static bool IsStraight(XElement branch) =>
        branch.Name.LocalName == "straightBranch"
        || branch.Name.LocalName == $"{Word(branch.Parent!, "continueCourse")}Branch"
        || (Word(branch.Parent!, "branchCourse") is { } course && branch.Name.LocalName != $"{course}Branch");

    private void Read(XElement relation)
    {
        if (EndOf(relation, "A") is not { } one || EndOf(relation, "B") is not { } other)
        {
            return;
        }

        // A file may give a relation once for each direction.
        EndPair pair = string.CompareOrdinal(one.Name, other.Name) < 0 ? new(one, other) : new(other, one);
        string? navigability = Word(relation, "navigability");
        relations[Text(relation, "id") ?? ""] = pair;
        touching.Add(pair);
        if (navigability is not ("both" or "ab" or "ba" or "none") || one == other)
        {
            xml.Fault(relation, "it needs two different ends, and a navigability of Both, AB, BA or None");
        }
        else if (navigability != "none")
        {
            moves.Add(pair);
        }

        if (navigability is "ab" or "ba")
        {
            xml.Warn("Taken to be passable both ways, though these net relations give only one", relation);
        }
    }

    private EditableEnd? EndOf(XElement relation, string side)
    {
        string? id = Children(relation, $"element{side}").Select(element => Text(element, "ref")).FirstOrDefault();
        EditableTrack? track = elements.Find(relation, id);
        double? position = xml.Number(relation, $"positionOn{side}", 0, 1);
        if (position is not (0 or 1))
        {
            xml.Fault(relation, $"its positionOn{side} must be 0 or 1");
        }

        return position == 0 ? track?.Start : track?.End;
    }

    private EndPair? RelationOf(XElement branch) =>
        Text(branch, "netRelationRef") is { } id ? relations.GetValueOrDefault(id) : null;

    private List<EditableEnd> EndsOf(XElement device)
    {
        List<EditableEnd> ends =
        [
            .. device.Elements().Select(RelationOf).OfType<EndPair>().SelectMany(pair => new[] { pair.One, pair.Other }),
        ];
        return ends.Count > 0 ? ends : elements.SpotsOf(device).ConvertAll(spot => spot.NearestEnd);
    }

    private void Build(EditableEnd first, List<EndPair> here, List<XElement> named)
    {
        List<XElement> branches = [.. named.Take(1).Elements()];
        List<EndPair> ordered =
        [
            .. here.OrderBy(move => !branches.Exists(branch => RelationOf(branch) == move && IsStraight(branch))),
        ];
        JunctionBuilder.Build(
            plan,
            named is [var device, ..] ? xml.UniqueName(device, NameOf(device)) : $"at-{first.Name}",
            ordered
        );
        if (ordered[0].One.Junction is { Kind: JunctionKind.Switch } junction && ordered is [_, var turn])
        {
            junction.BranchKmh = branches
                .Where(branch => RelationOf(branch) == turn)
                .SelectMany(branch =>
                    new[]
                    {
                        xml.Number(branch, "branchingSpeed", 0, HighestKmh),
                        xml.Number(branch, "joiningSpeed", 0, HighestKmh),
                    }
                )
                .Where(kmh => kmh >= 1)
                .Min();
        }
    }
}
