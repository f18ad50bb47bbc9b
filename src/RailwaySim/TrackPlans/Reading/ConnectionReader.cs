using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Reading;

/// <summary>Reads the lines that say what lies at the ends of tracks: Joint, Open, Switch and Crossing.</summary>
internal sealed class ConnectionReader(TrackList tracks)
{
    private readonly Dictionary<TrackEnd, int?> linesOfEnds = [];
    private readonly Dictionary<string, int?> linesOfNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<TrackEnd> open = [];
    private readonly Dictionary<TrackEnd, TrackEnd> joints = [];

    // The ports to join exist only when all lines are read and the tracks are laid.
    private readonly List<Action<PlanBuilder>> joins = [];

    public bool IsBufferStop(TrackEnd end) => !linesOfEnds.ContainsKey(end);

    public bool IsAtJunction(TrackEnd end) => !IsBufferStop(end) && !open.Contains(end) && !joints.ContainsKey(end);

    public void ReadJoint(Line line)
    {
        if (TakeEnds(line, 1) is [var one, var other])
        {
            joints[one] = other;
            joints[other] = one;
        }
    }

    public void ReadOpen(Line line) => open.UnionWith(TakeEnds(line, 1));

    public void ReadSwitch(Line line)
    {
        string name = PlanBuilder.TableName(line[1].Name("Switch id"));
        TakeName(name, line);
        Speed limit = line.Option("limit") is { } given ? TrackList.LimitOf(given) : Speed.Unlimited;
        if (TakeEnds(line, 2) is [var stem, var straight, var branch])
        {
            joins.Add(builder =>
            {
                Piece point = builder.Add(new Piece(name, isPoint: true, default) { BranchLimit = limit });
                stem.Port.Join(point[Side.Back]);
                straight.Port.Join(point[Side.Front]);
                branch.Port.Join(point[Side.Branch]);
            });
        }
    }

    public void ReadCrossing(Line line)
    {
        string name = PlanBuilder.TableName(line[1].Name("Crossing id"));
        string? slip = line.Option("slip")?.Text.ToLowerInvariant();
        if (slip is not (null or "single" or "double"))
        {
            line.Fault($"A slip is single or double, not '{slip}'", Suggestion.For(slip, ["single", "double"]));
        }

        if (TakeName(name, line) && slip is not null)
        {
            TakeName($"{name}.a", line);
            TakeName($"{name}.b", line);
        }

        if (TakeEnds(line, 2) is [var a1, var a2, var b1, var b2])
        {
            joins.Add(builder =>
            {
                CrossingEnds crossing = slip switch
                {
                    "single" => builder.SingleSlip(name),
                    "double" => builder.DoubleSlip(name),
                    _ => builder.Diamond(name),
                };
                a1.Port.Join(crossing.A1);
                a2.Port.Join(crossing.A2);
                b1.Port.Join(crossing.B1);
                b2.Port.Join(crossing.B2);
            });
        }
    }

    /// <summary>Joins the laid tracks, and marks each end that stays loose as open or as a buffer stop.</summary>
    /// <param name="endsSection">Tells the ends at which a joint parts two sections.</param>
    public void Connect(PlanBuilder builder, Predicate<TrackEnd> endsSection)
    {
        foreach ((TrackEnd one, TrackEnd other) in joints)
        {
            if (endsSection(one) && endsSection(other))
            {
                builder.JoinAtBoundary(one.Port, other.Port);
            }
            else
            {
                one.Port.Join(other.Port);
            }
        }

        joins.ForEach(join => join(builder));
        foreach (TrackEnd end in tracks.All.SelectMany(track => new TrackEnd[] { new(track, true), new(track, false) }))
        {
            if (end.Port.Beyond is null)
            {
                SignalKind kind = open.Contains(end) ? SignalKind.OpenEnd : SignalKind.BufferStop;
                Signal.Put(PlanBuilder.TableName(end.Name), end.Port, kind);
            }
        }
    }

    private bool TakeName(string name, Line line)
    {
        bool isNew = linesOfNames.TryAdd(name, line.Number);
        if (!isNew)
        {
            line.Fault($"A switch or crossing '{name}' already exists, on line {linesOfNames[name]}");
        }

        return isNew;
    }

    /// <returns>The sound ends among the line's fields from the given one on.</returns>
    private List<TrackEnd> TakeEnds(Line line, int firstField)
    {
        List<TrackEnd> ends = [];
        for (int index = firstField; index < line.Count; index++)
        {
            if (tracks.FindEnd(line[index]) is not { } end)
            {
                continue;
            }

            if (linesOfEnds.TryAdd(end, line.Number))
            {
                ends.Add(end);
            }
            else
            {
                string where = linesOfEnds[end] == line.Number ? "twice on this line" : $"already, on line {linesOfEnds[end]}";
                line.Fault($"The end {end.Name} is used {where}", "an end belongs to one Joint, Open, Switch or Crossing");
            }
        }

        return ends;
    }
}
