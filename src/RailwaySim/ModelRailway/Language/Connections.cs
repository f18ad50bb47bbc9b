using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>The statements that wait until all track is laid: splices first, then cross connects, then flex connects.</summary>
internal sealed class Connections(LayoutDraft draft, Labels labels, Splicer splicer)
{
    // The centre lines of crossing pieces meet exactly, but they are compared in steps, so a small gap in inches is allowed.
    private const double CrossingTolerance = 0.06;

    private readonly List<Reference> splices = [];
    private readonly List<(Reference, Reference)> crosses = [];
    private readonly List<(Reference, Reference)> flexes = [];

    /// <summary><c>splice [using] [REF]</c></summary>
    public void Splice(Statement statement, End? current)
    {
        statement.Take("using");
        splices.Add(
            Reference.IsNext(statement)
                ? Reference.Take(statement, current)
                : new Reference(statement, null, current ?? throw statement.Fault("There is no current point to splice at"))
        );
    }

    /// <summary><c>cross [connect] PIECE PIECE</c></summary>
    public void Cross(Statement statement, End? current) => crosses.Add(TakeTwo(statement, current));

    /// <summary><c>flex [connect] REF REF</c></summary>
    public void Flex(Statement statement, End? current) => flexes.Add(TakeTwo(statement, current));

    public void MakeAll()
    {
        splices.ForEach(at => splicer.CutUnder(labels.EndOrCurrent(at, "out"), at.Statement.Line));
        splicer.Finish();
        foreach ((Reference one, Reference other) in crosses)
        {
            MakeCrossing(labels.PieceOf(one), labels.PieceOf(other), one.Statement);
        }

        foreach ((Reference from, Reference to) in flexes)
        {
            MakeFlex(from, to);
        }
    }

    private static (Reference, Reference) TakeTwo(Statement statement, End? current)
    {
        statement.Take("connect");
        return (Reference.Take(statement, current), Reference.Take(statement, current));
    }

    private void MakeCrossing(LayoutPiece one, LayoutPiece other, Statement statement)
    {
        if (one == other)
        {
            throw statement.Fault("A piece cannot be cross-connected with itself");
        }

        if (one.ComesWithin(one.Length == 0 || other.Length == 0 ? EndIndex.Reach : CrossingTolerance, other))
        {
            draft.Crossings.Add((one, other));
        }
        else
        {
            draft.Warn(statement.Line, "The two pieces do not cross");
        }
    }

    private void MakeFlex(Reference from, Reference to)
    {
        End exit = labels.EndOrCurrent(from, "out");
        End target = labels.EndOrCurrent(to, "in");
        if (FlexTrack.Between(exit.Pose, target.Pose.Reversed) is not { } parts)
        {
            draft.Warn(
                from.Statement.Line,
                $"No flex track with a radius of {FlexTrack.TightestRadius} in or more joins these points"
            );
            return;
        }

        bool isAnS = parts is [{ Curvature: not 0 }, { Curvature: not 0 }];
        foreach ((int index, FlexPart part) in parts.Index())
        {
            LayoutPiece piece = draft.Add(
                new LayoutPiece(PieceKind.Track, part.Length, part.Curvature, exit.Pose, from.Statement.Line)
            );
            string code = part.Curvature == 0 ? "str" : "crv";
            labels.Put($"{from.Label}_{to.Label}_{code}{(isAnS ? index + 1 : null)}", piece);
            exit.Link(piece.In);
            exit = piece.Out;
        }

        exit.Link(target);
    }
}
