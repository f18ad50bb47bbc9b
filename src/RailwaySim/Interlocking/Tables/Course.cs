using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Tables;

/// <summary>A train's way through one section.</summary>
internal sealed record Stage(List<Passage> Passages)
{
    public Section Section => Passages[0].Piece.Section;

    public Signal? SignalAtEnd => Passages[^1].Out.Signal;
}

/// <summary>
/// The track that a row of a table means, found from the track itself. It is right even where the row's entries are not.
/// </summary>
internal sealed record Course(List<Stage> Stages)
{
    public IEnumerable<Passage> Passages => Stages.SelectMany(stage => stage.Passages);

    public int Branches { get; } = Stages.Sum(stage => stage.Passages.Count(passage => passage.Setting.Lie == Lie.Minus));

    /// <summary>
    /// Of the ways from source to destination, the one that strays least from the row's path, and then from its points. Null
    /// if there is none.
    /// </summary>
    public static Course? Of(SignalRoute route)
    {
        (HashSet<Section> listed, Dictionary<Port, Passage> reached) = ([.. route.Path], []);
        PriorityQueue<Passage, (int Strays, int Disagreements)> frontier = new();
        Offer(route.Source.At, default);
        while (frontier.TryDequeue(out Passage passage, out (int, int) cost))
        {
            if (reached.TryAdd(passage.Out, passage))
            {
                if (passage.Out == route.Destination.At)
                {
                    return Retrace(route, reached);
                }

                Offer(passage.Out, cost);
            }
        }

        return null;

        void Offer(Port exit, (int Strays, int Disagreements) cost)
        {
            foreach (Passage next in exit.Beyond?.Passages ?? [])
            {
                bool strays = !listed.Contains(next.Piece.Section);
                bool disagrees = next.Piece.IsPoint && !route.Points.Contains(next.Setting);
                frontier.Enqueue(next, (cost.Strays + (strays ? 1 : 0), cost.Disagreements + (disagrees ? 1 : 0)));
            }
        }
    }

    private static Course Retrace(SignalRoute route, Dictionary<Port, Passage> reached)
    {
        List<Stage> stages = [];
        Port exit = route.Destination.At;
        do
        {
            Passage passage = reached[exit];
            if (stages is not [.., var last] || last.Section != passage.Piece.Section)
            {
                stages.Add(new Stage([]));
            }

            stages[^1].Passages.Insert(0, passage);
            exit = passage.In.Beyond!.Value;
        } while (exit != route.Source.At);
        stages.Reverse();
        return new Course(stages);
    }
}
