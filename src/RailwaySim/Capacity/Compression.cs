using RailwaySim.Collections;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>
/// A timetable pushed together as UIC Code 406 has it. Each run keeps its shape and its place in the order on every block, so
/// crossings and overtakings stay where they are, and it moves up until its blocking times touch those before it.
/// </summary>
internal sealed class Compression
{
    // pushes[a][b] is how much further than run a the run b must be moved, to stay behind it on the blocks where a is first.
    private readonly Dictionary<int, SimTime>[] pushes;

    /// <param name="runs">In the order in which they enter.</param>
    public Compression(List<LineRun> runs)
    {
        Runs = runs;
        pushes = [.. runs.Select(_ => new Dictionary<int, SimTime>())];
        HashSet<int> firsts = FindOrder();
        KeepConflictsThatCannotBeParted();

        // Where trains use only parts of the line, each part has a first train, and the fullest part decides.
        Occupied = firsts.Select(TimeUntilRepeat).DefaultIfEmpty(SimTime.Zero).Max();
    }

    public List<LineRun> Runs { get; }

    /// <summary>From the first train until the same train can run again behind the last.</summary>
    public SimTime Occupied { get; }

    /// <summary>Whether some runs still overlap, so that a timetable without conflicts would take longer.</summary>
    public bool KeepsConflicts { get; private set; }

    /// <summary>By how much each run is moved, if none may enter before the first.</summary>
    public SimTime[] Shifts() => [.. Settle([.. Runs.Select(run => Runs[0].Enters - run.Enters)]).Select(shift => shift!.Value)];

    /// <returns>The runs that are first on some block.</returns>
    private HashSet<int> FindOrder()
    {
        Dictionary<int, List<BlockUse>> uses = [];
        foreach ((int index, LineRun run) in Runs.Index())
        {
            foreach (LineBlock block in run.Blocks)
            {
                uses.TryAdd(block.Resource, []);
                uses[block.Resource].Add(new BlockUse(index, block.Begin));
            }
        }

        HashSet<int> firsts = [];
        HashSet<(int Earlier, int Later)> neighbours = [];
        foreach (List<BlockUse> onBlock in uses.Values)
        {
            onBlock.Sort((one, other) => one.Begin == other.Begin ? one.Run - other.Run : one.Begin.CompareTo(other.Begin));
            firsts.Add(onBlock[0].Run);
            for (int index = 1; index < onBlock.Count; index++)
            {
                int earlier = Math.Min(onBlock[index - 1].Run, onBlock[index].Run);
                int later = Math.Max(onBlock[index - 1].Run, onBlock[index].Run);
                if (earlier != later && neighbours.Add((earlier, later)))
                {
                    Order(earlier, later);
                }
            }
        }

        return firsts;
    }

    /// <param name="earlier">The one of two runs that enters first.</param>
    private void Order(int earlier, int later)
    {
        List<SharedBlock> shared = Runs[earlier].SharedWith(Runs[later]);

        // A timetable that has one train run through another, or meet it on single track, gives the two no order but that of
        // entry.
        bool conflicts = shared.Exists(block => block.Overlaps);
        bool staysBehind = conflicts && (Runs[earlier].IsForward == Runs[later].IsForward || !CanCross(earlier, later));
        foreach (SharedBlock block in shared)
        {
            if (staysBehind || block.Own.Begin <= block.Other.Begin)
            {
                Push(earlier, later, block.Push);
            }
            else
            {
                Push(later, earlier, block.Other.End - block.Own.Begin);
            }
        }
    }

    private bool CanCross(int one, int other) => Runs[one].HasCrossingPlace && Runs[other].HasCrossingPlace;

    private void Push(int before, int after, SimTime by) =>
        pushes[before][after] = pushes[before].TryGetValue(after, out SimTime known) ? SimTime.Max(known, by) : by;

    /// <summary>
    /// Two runs that each come first somewhere are tied together, and moving one cannot end a conflict between them. Such an
    /// overlap is kept as it is.
    /// </summary>
    private void KeepConflictsThatCannotBeParted()
    {
        if (TrySettle([.. Runs.Select(_ => (SimTime?)SimTime.Zero)]))
        {
            return;
        }

        for (int run = 0; run < Runs.Count; run++)
        {
            foreach (int after in pushes[run].Keys.Where(after => pushes[run][after] > SimTime.Zero).ToList())
            {
                if (Reach.From(after, each => pushes[each].Keys, []).Contains(run))
                {
                    pushes[run][after] = SimTime.Zero;
                    KeepsConflicts = true;
                }
            }
        }
    }

    private SimTime TimeUntilRepeat(int first)
    {
        var start = new SimTime?[Runs.Count];
        start[first] = SimTime.Zero;
        SimTime?[] shifts = Settle(start);
        SimTime repeat = SimTime.Zero;
        for (int run = 0; run < Runs.Count; run++)
        {
            if (shifts[run] is not { } shift)
            {
                continue;
            }

            foreach (SharedBlock block in Runs[run].SharedWith(Runs[first]))
            {
                repeat = SimTime.Max(repeat, shift + block.Push);
            }
        }

        return repeat;
    }

    private SimTime?[] Settle(SimTime?[] shifts) =>
        TrySettle(shifts) ? shifts : throw new InvalidOperationException("The trains of a compression push each other for ever");

    /// <summary>Moves each run behind all that come before it, by the method of Bellman and Ford.</summary>
    /// <param name="shifts">The least shift of each run. A run that has none is moved only if another pushes it.</param>
    /// <returns>False if some runs push each other round a circle.</returns>
    private bool TrySettle(SimTime?[] shifts)
    {
        bool hasMoved = true;
        for (int round = 0; hasMoved && round <= Runs.Count; round++)
        {
            hasMoved = false;
            for (int run = 0; run < Runs.Count; run++)
            {
                foreach ((int after, SimTime push) in pushes[run])
                {
                    if (shifts[run] + push is { } needed && !(shifts[after] >= needed))
                    {
                        shifts[after] = needed;
                        hasMoved = true;
                    }
                }
            }
        }

        return !hasMoved;
    }

    private sealed record BlockUse(int Run, SimTime Begin);
}
