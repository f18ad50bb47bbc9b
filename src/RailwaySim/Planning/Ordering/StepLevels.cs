using RailwaySim.Collections;

namespace RailwaySim.Planning.Ordering;

/// <summary>
/// A number for each step of a plan, which is -1 until it is set. Only trains that have one take room, and clearing is free.
/// No train's path may change between two clearings.
/// </summary>
internal sealed class StepLevels(Plan plan)
{
    private const int Unset = -1;

    private GrowingArray<Row> rows = new(0);
    private GrowingArray<int> levels = new(0);
    private int used;

    // A row is valid only in the round in which it was made.
    private int round = 1;

    public void Clear()
    {
        round++;
        used = 0;
    }

    public int Of(int train, int step) => rows[train] is var row && row.Round == round ? levels[row.First + step] : Unset;

    public void Set(int train, int step, int level)
    {
        if (rows[train].Round != round)
        {
            rows[train] = new Row(round, First: used);
            for (int count = plan[train].Path.Steps.Length; count > 0; count--)
            {
                levels[used++] = Unset;
            }
        }

        levels[rows[train].First + step] = level;
    }

    private readonly record struct Row(int Round, int First);
}
