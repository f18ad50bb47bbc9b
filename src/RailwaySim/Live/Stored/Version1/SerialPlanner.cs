using RailwaySim.Paths;

namespace RailwaySim.Live.Stored.Version1;

/// <summary>
/// Puts the remaining steps of trains under way into one order that works. It plays the stored moves, one train at a time, and
/// then takes each train to its end. A step is taken only when all that it needs is free, so the order has no cycle.
/// </summary>
internal sealed class SerialPlanner(int resources)
{
    private readonly SerialHolder?[] holders = new SerialHolder?[resources];
    private long turns;

    public bool CanHold(MigratedTrain train, Hold hold) =>
        FindUnit(hold, holder => holder is null || holder.Train == train) is not null;

    /// <summary>Gives a train what it holds in the saved state. All trains must have theirs before any is planned.</summary>
    /// <returns>False if another train has it.</returns>
    public bool TryHold(MigratedTrain train, Hold hold)
    {
        int? unit = FindUnit(hold, holder => holder is null) ?? FindUnit(hold, holder => holder!.Train == train);
        if (unit is not null)
        {
            Take(train, hold, unit.Value);
        }

        return unit is not null;
    }

    /// <param name="moves">In the order in which they were to be made.</param>
    /// <returns>Whether all the trains reach their ends.</returns>
    public bool TryPlan(List<MigratedTrain> trains, IEnumerable<SerialMove> moves)
    {
        // Version 1 passed over the moves that a closure barred, so a move that is not yet possible is tried again later.
        List<SerialMove> pending = [.. moves, .. trains.Select(train => new SerialMove(train, train.Ways.Usual.LastStep))];
        while (pending.Count > 0)
        {
            int before = pending.Count;
            HashSet<MigratedTrain> barred = [];
            pending = pending.FindAll(move => !TryMakeInTurn(move, barred));
            if (pending.Count == before && !pending.Exists(move => !move.Train.IsPlannedToTheEnd && TryFinish(move.Train)))
            {
                return false;
            }
        }

        return true;
    }

    private int? FindUnit(Hold hold, Predicate<SerialHolder?> isWanted)
    {
        for (int tried = 0; tried < hold.Units; tried++)
        {
            int unit = (hold.PreferredUnit + tried) % hold.Units;
            if (!hold.Resource.Exists || isWanted(holders[hold.Resource.Unit(unit).Index]))
            {
                return unit;
            }
        }

        return null;
    }

    private int? FreeUnit(MigratedTrain train, Hold hold) =>
        FindUnit(hold, holder => holder is null || holder.Train == train || holder.FreedAfter < holder.Train.Way.Count);

    private bool TryFinish(MigratedTrain train) => TryMake(new SerialMove(train, train.Ways.Usual.LastStep));

    private bool TryMakeInTurn(SerialMove move, HashSet<MigratedTrain> barred)
    {
        bool isMade = move.Train.Way.Count > move.LastStep || (!barred.Contains(move.Train) && TryMake(move));
        if (!isMade)
        {
            barred.Add(move.Train);
        }

        return isMade;
    }

    private bool TryMake(SerialMove move)
    {
        MigratedTrain train = move.Train;
        if (FindFreeWay(move) is not { } way)
        {
            return false;
        }

        foreach (int option in way)
        {
            StepOption step = train.Ways[option];
            foreach (Hold hold in step.Path.HoldsOf(step.Step))
            {
                Take(train, hold, FreeUnit(train, hold)!.Value);
            }

            turns++;
            train.Turns[train.Way.Count] = turns;
            train.Way.Add(option);
        }

        return true;
    }

    /// <summary>A depth-first search, which keeps to the usual track where that is free.</summary>
    private List<int>? FindFreeWay(SerialMove move)
    {
        MigratedTrain train = move.Train;
        HashSet<int> tried = [];
        bool IsFree(StepOption step) =>
            MigratedTrain.HoldsOf(step).All(hold => FreeUnit(train, step.Path.Holds[hold]) is not null);

        List<int> way = [];
        while (train.Way.Count + way.Count <= move.LastStep)
        {
            int next = train
                .OptionsAfter(way.Count == 0 ? train.LastOption : way[^1])
                .FirstOrDefault(option => tried.Add(option) && IsFree(train.Ways[option]), -1);
            if (next >= 0)
            {
                way.Add(next);
            }
            else if (way.Count > 0)
            {
                way.RemoveAt(way.Count - 1);
            }
            else
            {
                return null;
            }
        }

        return way;
    }

    private void Take(MigratedTrain train, Hold hold, int unit)
    {
        if (hold.Resource.Exists)
        {
            holders[hold.Resource.Unit(unit).Index] = new SerialHolder(train, hold.FreedAfter);
        }

        if (hold.IsPool)
        {
            train.Units[hold.Step] = unit;
        }
    }

    private sealed record SerialHolder(MigratedTrain Train, int FreedAfter);
}

/// <summary>A train goes on until it has been granted a step.</summary>
internal sealed record SerialMove(MigratedTrain Train, int LastStep);
