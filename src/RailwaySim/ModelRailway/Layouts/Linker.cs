using RailwaySim.Formats.Text;

namespace RailwaySim.ModelRailway.Layouts;

/// <summary>Finishes laid track: links the points that meet, and finds switches, fouling pieces and tunnels.</summary>
internal sealed class Linker(Layout layout, EndIndex index, Action<int, string> warn, Func<int, string, InputException> fault)
{
    /// <summary>Cars are 2 in wide, and swing out on a curve.</summary>
    private const double Clearance = 2.6;
    private const int LargestJoint = 200;
    private const int MostFouls = 2_000_000;

    private readonly HashSet<(End, End)> compared = [];

    public void Finish(List<(Piece One, Piece Other)> crossings)
    {
        HashSet<End> met = [];
        foreach (End first in layout.Pieces.SelectMany(piece => (End[])[piece.In, piece.Out]).Where(met.Add))
        {
            List<End> joint = [first];
            for (int next = 0; next < joint.Count; next++)
            {
                joint.AddRange([.. index.Near(joint[next]).Where(met.Add)]);
                _ = joint.Count <= LargestJoint ? 0 : throw fault(joint[LargestJoint].Piece.Line, $"More than the limit of {LargestJoint} points meet in one joint at {first.Pose.At}");
            }

            Join([.. joint.OrderBy(end => end.Piece.Index).ThenBy(end => end == end.Piece.Out)]);
        }

        foreach (End end in layout.Turnouts.SelectMany(turnout => turnout.Ends))
        {
            end.Links.ForEach(one => end.Links.TakeWhile(other => other != one).ToList().ForEach(other => MarkFouls(one, other)));
        }

        foreach ((Piece one, Piece other) in crossings)
        {
            Array.ForEach([(one.In, other.In), (one.In, other.Out), (one.Out, other.In), (one.Out, other.Out)], arms => MarkFouls(arms.Item1, arms.Item2));
        }

        PairPortals();
        WarnOfLooseTrack();
    }

    private static IEnumerable<End> Reachable(End from, Func<End, bool> isInside)
    {
        (List<End> found, HashSet<End> met) = ([from], [from]);
        for (int next = 0; next < found.Count; next++)
        {
            yield return found[next];
            found.AddRange([.. found[next].Links.Concat(found[next].Piece.Ends).Where(isInside).Where(met.Add)]);
        }
    }

    /// <summary>The order of linking can leave a piece without length hanging beside the line, as in <c>sem ; crvl x 16</c>. It belongs in it.</summary>
    private static void Thread(End loose, Predicate<End> mayMove)
    {
        End inner = loose.Opposite;
        for (int chain = 0; inner.Links is [{ Piece.Length: 0, Opposite.Links.Count: > 0 } next] && next.Links.Count == 1 && chain < LargestJoint; chain++)
        {
            inner = next.Opposite;
        }

        foreach (End bypass in inner.Links is [var main] ? main.Links.FindAll(link => mayMove(link) && link != inner && link.Piece != loose.Piece && link.Faces(main)) : [])
        {
            inner.Links[0].Links.Remove(bypass);
            bypass.Links[bypass.Links.IndexOf(inner.Links[0])] = loose;
            loose.Links.Add(bypass);
        }
    }

    private void Join(List<End> joint)
    {
        List<End> linkedByHand = joint.FindAll(end => end.Links.Count > 0);
        for (int apart = 1; apart < joint.Count; apart++)
        {
            foreach ((End one, End other) in joint.Zip(joint.Skip(apart)).Where(pair => pair.First.Faces(pair.Second) && !Reachable(pair.First, joint.Contains).Contains(pair.Second)))
            {
                one.Link(other);
            }
        }

        joint.Where(end => end is { Links.Count: 0, Piece: { Length: 0, Kind: not PieceKind.Bin } }).ToList().ForEach(loose => Thread(loose, _ => true));

        // A working piece stands in the line that was laid on from it, whatever else comes to that line here by itself.
        joint.FindAll(end => end == end.Piece.In && end.Piece.Kind is PieceKind.Semaphore or PieceKind.SpeedSign or PieceKind.Decoupler or PieceKind.Portal && end.Opposite.Links is [var next] && next.Piece.Index == end.Piece.Index + 1)
            .ForEach(entry => Thread(entry, link => !linkedByHand.Contains(link)));
        foreach (End first in joint.Where(end => end.Links.Count > 1 && end.Turnout is null))
        {
            layout.Turnouts.Add(new Turnout(layout.Turnouts.Count, joint.FindAll(end => end.Links.Count > 1 && end.Turnout is null && end.Pose.Direction.Dot(first.Pose.Direction) > 0)));
            layout.Turnouts[^1].Ends.ForEach(end => end.Turnout = layout.Turnouts[^1]);
        }
    }

    /// <summary>Follows two tracks for as long as they stay close. A generator's hidden track is in nobody's way.</summary>
    private void MarkFouls(End first, End second)
    {
        Stack<(End One, End Other)> ahead = new([(first, second)]);
        while (ahead.TryPop(out (End One, End Other) arms))
        {
            (Piece one, Piece other) = (arms.One.Piece, arms.Other.Piece);
            if (one != other && one.Kind != PieceKind.Generator && other.Kind != PieceKind.Generator && compared.Add(arms) && one.ComesWithin(Clearance, other))
            {
                _ = compared.Count <= MostFouls ? 0 : throw fault(one.Line, "Too much track lies on top of other track here");
                one.Fouls.AddRange(one.Fouls.Contains(other) ? [] : [other]);
                other.Fouls.AddRange(other.Fouls.Contains(one) ? [] : [one]);
                arms.One.Opposite.Links.ForEach(next => ahead.Push((next, arms.Other)));
                arms.Other.Opposite.Links.ForEach(next => ahead.Push((arms.One, next)));
            }
        }
    }

    private void PairPortals()
    {
        HashSet<Piece> exits = [];
        foreach (Piece portal in layout.All(PieceKind.Portal).Where(portal => !exits.Contains(portal)))
        {
            Dictionary<Piece, Piece> cameFrom = new() { [portal] = portal };
            Stack<(End Entry, Piece Before)> ahead = new(Enumerable.Reverse(portal.Out.Links).Select(link => (link, portal)));
            while (ahead.TryPop(out (End Entry, Piece Before) next))
            {
                if (!cameFrom.TryAdd(next.Entry.Piece, next.Before))
                {
                    continue;
                }

                if (next.Entry.Piece.Kind == PieceKind.Portal)
                {
                    exits.Add(next.Entry.Piece);
                    for (Piece inside = next.Before; inside != portal; inside = cameFrom[inside])
                    {
                        inside.IsHidden = true;
                    }

                    break;
                }

                Enumerable.Reverse(next.Entry.Opposite.Links).ToList().ForEach(link => ahead.Push((link, next.Entry.Piece)));
            }
        }
    }

    private void WarnOfLooseTrack()
    {
        HashSet<Piece> joined = [];
        foreach (Piece piece in layout.Pieces)
        {
            if (!joined.Contains(piece) && !piece.IsSecondPath)
            {
                joined.UnionWith(Reachable(piece.In, _ => true).Select(end => end.Piece));
                if (piece.Index > 0)
                {
                    warn(piece.Line, $"The track at {piece.Out.Pose.At} is not connected to the first piece");
                }
            }

            End? unused = piece.Kind == PieceKind.Generator ? piece.In : piece.Kind is PieceKind.Bin or PieceKind.Buffer ? piece.Out.Links.Count == 0 ? piece.Out : piece.In : null;
            foreach (End end in ((End[])[piece.In, piece.Out]).Where(end => end.Links.Count == 0 && end != unused))
            {
                warn(piece.Line, $"Open end at {end.Pose.At}");
            }
        }
    }
}
