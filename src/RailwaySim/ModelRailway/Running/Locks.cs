using RailwaySim.Disruptions;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// Who may have which piece. A train locks a piece with all its points, and keeps others off the pieces that foul it.
/// Two trains share a piece only by coupling or decoupling, and then each drives on sight of the other.
/// </summary>
internal sealed class Locks(Layout layout, Chance chance)
{
    private readonly List<ModelTrain>[] holders = [.. layout.Pieces.Select(_ => new List<ModelTrain>())];

    // What each waiting train last asked for.
    private readonly Dictionary<ModelTrain, List<Leg>> refused = [];
    private Chance chance = chance;

    public int[] Settings { get; } = new int[layout.Turnouts.Count];

    public HashSet<Piece> RedSemaphores { get; } = [];

    public List<ModelTrain> HoldersOf(Piece piece) => holders[piece.Index];

    public ModelTrain? LockerOf(Turnout turnout) =>
        turnout.Ends.SelectMany(end => HoldersOf(end.Piece).Where(train => train.Legs.Zip(train.Legs.Skip(1)).Any(pair => pair.First.Entry.Opposite == end || pair.Second.Entry == end))).FirstOrDefault();

    public void Take(ModelTrain train, Leg leg)
    {
        train.Legs.Add(leg);
        HoldersOf(leg.Piece).Add(train);
    }

    public void Free(ModelTrain train, int first, int count)
    {
        for (int leg = first; leg < first + count; leg++)
        {
            HoldersOf(train.Legs[leg].Piece).Remove(train);
        }

        train.Legs.RemoveRange(first, count);
        _ = train.Legs.Count == 0 && refused.Remove(train);
    }

    /// <summary>Gives up the legs that begin at or beyond a position.</summary>
    public void FreeFrom(ModelTrain train, double position)
    {
        int first = Math.Max(1, train.Legs.FindLastIndex(leg => leg.Start < position) + 1);
        Free(train, first, train.Legs.Count - first);
    }

    /// <summary>Locks the next piece. If that fouls another line, it is locked only with all up to room for the whole train beyond.</summary>
    public bool TryExtend(ModelTrain train)
    {
        (List<Leg> claim, Leg last, double clear, bool joins) = ([], train.Legs[^1], 0, false);
        (train.WaitsFor, refused[train]) = (null, claim);
        while ((claim.Count == 0 || (claim[0].Piece.Fouls.Count > 0 && !train.IsCoupling && clear < train.Length + (2 * Car.Gap))) && Next(train, last.Entry, draws: true) is { } entry)
        {
            // Its own tail will be gone by the time that it gets there.
            if (IsOwn(train, entry.Piece) || claim.Exists(leg => leg.Piece == entry.Piece))
            {
                break;
            }

            if (RedSemaphores.Contains(entry.Piece))
            {
                claim.RemoveAll(_ => joins);
                break;
            }

            claim.Add(last = new Leg(entry, last.End));
            if ((train.WaitsFor = InTheWayOf(train, entry.Piece)) is not null)
            {
                return false;
            }

            (clear, joins) = (entry.Piece.Fouls.Count > 0 ? 0 : clear + entry.Piece.Length, joins || entry.Links.Count > 1 || IsCrossed(entry));
        }

        if (claim.Count == 0 || (!train.IsCoupling && (joins || train.Legs[^1].Piece.Kind == PieceKind.Generator) && (train.WaitsFor = Oncoming(train, claim) ?? FillingTheLoop(train, claim)) is not null))
        {
            return false;
        }

        foreach (Leg leg in claim)
        {
            train.Choices.Remove(train.Legs[^1].Entry.Opposite);
            Take(train, leg);
        }

        return true;
    }

    /// <summary>The way on for a train that has entered a piece; none at a bin, a buffer stop, a generator or an open end.</summary>
    public End? Next(ModelTrain train, End entry, bool draws = false)
    {
        End exit = entry.Opposite;
        if (draws && layout.IsRandom && exit.Turnout is not null && !train.Choices.ContainsKey(exit))
        {
            train.Choices[exit] = (exit.Links[chance.NextBelow(exit.Links.Count)], false);
        }

        End? next = exit.Links.Count == 0 ? null : exit.Turnout is null ? exit.Links[0]
            : train.Choices.TryGetValue(exit, out (End Route, bool) own) ? own.Route : exit.Links[Math.Min(Settings[exit.Turnout.Index], exit.Links.Count - 1)];
        return entry.Piece.Kind == PieceKind.Bin || next?.Piece.Kind is PieceKind.Generator || (entry.Piece.Kind == PieceKind.Buffer && entry == entry.Piece.In) || (next is { Piece.Kind: PieceKind.Buffer } && next == next.Piece.Out) ? null : next;
    }

    /// <summary>How far the head may go before it would touch a train on a shared piece, and which.</summary>
    public (double Position, ModelTrain? Other) InSight(ModelTrain train)
    {
        (double Position, ModelTrain? Other) nearest = (double.MaxValue, null);
        foreach (Leg mine in train.Legs)
        {
            for (int index = 0; HoldersOf(mine.Piece).Count > 1 && index < HoldersOf(mine.Piece).Count; index++)
            {
                ModelTrain other = HoldersOf(mine.Piece)[index];
                Leg theirs = other.Legs.First(leg => leg.Piece == mine.Piece);
                (double from, double to) = theirs.Entry == mine.Entry ? (other.Tail - theirs.Start, other.Head - theirs.Start) : (theirs.End - other.Head, theirs.End - other.Tail);
                double stop = mine.Start + Math.Max(from, -Car.Gap) - Car.Gap;
                if (other != train && from <= mine.Piece.Length + Car.Gap && to >= 0 && mine.Start + to > train.Head && stop < nearest.Position)
                {
                    // A train that comes onto the piece from another line shows its side, which cannot be coupled to.
                    nearest = (stop, from < -1e-6 ? null : other);
                }
            }
        }

        return nearest;
    }

    private static bool IsCrossed(End entry) => entry.Piece.Fouls.Exists(other => Math.Abs(other.PoseAt(other.Length / 2).Direction.Dot(entry.PoseInside(entry.Piece.Length / 2).Direction)) < 0.75);

    private bool IsOwn(ModelTrain train, Piece piece) => HoldersOf(piece).Contains(train);

    private ModelTrain? InTheWayOf(ModelTrain train, Piece piece)
    {
        // A train that is to be coupled to gives up what it has locked ahead, and shares what it stands on.
        foreach (ModelTrain standing in train.IsCoupling ? piece.Fouls.Append(piece).SelectMany(HoldersOf).Where(other => other != train && other.Speed == 0).ToList() : [])
        {
            FreeFrom(standing, standing.Head);
        }

        return HoldersOf(piece).Find(other => !train.IsCoupling || other.Speed > 0) ?? piece.Fouls.SelectMany(HoldersOf).FirstOrDefault(other => other != train && !(train.IsCoupling && HoldersOf(piece).Contains(other) && train.Legs[^1].Piece.Fouls.TrueForAll(foul => !HoldersOf(foul).Contains(other))));
    }

    /// <summary>A train that is coming the other way before the next switch at which the two could pass, or one that has waited longer to do so.</summary>
    private ModelTrain? Oncoming(ModelTrain train, List<Leg> claim)
    {
        List<End> line = claim.ConvertAll(leg => leg.Entry);
        while (line[^1].Opposite.Turnout is null && Next(train, line[^1]) is { } next && line.Count < holders.Length)
        {
            line.Add(next);
        }

        // Giving way only while the line is emptying cannot close a circle of waiting.
        return line.SelectMany(entry => HoldersOf(entry.Piece).Where(other => other != train && other.HasCab && !other.IsHeld && other.Legs.Exists(leg => leg.Entry == entry.Opposite))).FirstOrDefault()
            ?? refused.Keys.FirstOrDefault(other => other is { Speed: 0, IsHeld: false, Legs.Count: > 0, WaitsFor.Speed: > 0 } && other.WaitsFor != train && other.StandingSince < train.StandingSince
                && refused[other].Exists(leg => line.Contains(leg.Entry.Opposite) || leg.Entry.Opposite.Links.Exists(next => next.Opposite == line[^1])));
    }

    /// <summary>
    /// If the claim leads onto a loop that would then have no free place, a train on it. A place is room for the longest train, clear of every switch and crossing.
    /// With one to spare, some train can always move up.
    /// </summary>
    private ModelTrain? FillingTheLoop(ModelTrain train, List<Leg> claim)
    {
        (List<End> way, Dictionary<End, int> met) = ([], []);
        End? entry = claim[^1].Entry;
        for (; entry is not null && met.TryAdd(entry, way.Count); entry = Next(train, entry))
        {
            way.Add(entry);
        }

        List<End> loop = entry is null || met[entry] > 0 ? [] : way;
        List<ModelTrain> others = loop.Contains(train.Legs[^1].Entry) ? [] : [.. loop.SelectMany(end => HoldersOf(end.Piece)).Where(other => other != train).Distinct()];
        (double room, double run, int places) = (others.Append(train).Max(each => each.Length) + (2 * Car.Gap), 0, 0);
        int start = Math.Max(0, loop.FindIndex(end => end.Piece.Fouls.Count > 0));
        foreach (End end in others.Count == 0 ? [] : loop.Skip(start).Concat(loop.Take(start)).Reverse())
        {
            run = end.Piece.Fouls.Count > 0 ? 0 : run + end.Piece.Length;
            (run, places) = run >= room ? (0, places + 1) : (run, places);
        }

        // A loop that runs both ways over one track, as a dog-bone does, takes one train.
        return others.Count + 1 >= places || loop.Exists(end => met.ContainsKey(end.Opposite)) ? others.FirstOrDefault() : null;
    }
}
