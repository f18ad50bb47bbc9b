using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Language;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.ModelRailway.Play;

/// <summary>A command, or a new text for the layout, which clears the table.</summary>
internal sealed record Act(long Tick, string? Command, string? Text);

/// <summary>
/// A layout being played, with all that has been done to it. One seed gives one run, so the text, the seed and the acts are the state:
/// the same file serves as saved state and as recording.
/// </summary>
internal sealed class Session
{
    private static readonly VersionedJson Kind = new("railway_sim layout session", 1, "layout session");
    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly SourceText first;
    private readonly List<Act> acts = [];
    private Queue<Act> toReplay = [];
    private Stored? recording;

    public Session(SourceText source, ulong seed) => (first, Source, Seed, Table) = (source, source, seed, new Table(LayoutReader.Read(source), seed));

    public SourceText Source { get; private set; }

    public ulong Seed { get; }

    public Table Table { get; private set; }

    public long Tick { get; private set; }

    /// <summary>The tick at which the file that is being replayed was written.</summary>
    public long? RecordedUntil => recording?.Tick;

    /// <summary>At the start of a stored session, which then plays itself.</summary>
    public static Session Open(SourceText file)
    {
        Stored stored = Kind.Open(file, root => VersionedJson.IsIntact(root) ? root.Deserialize<Stored>(Json)! : throw Kind.Damaged(file, "its checksum does not match"));
        var session = new Session(new SourceText(stored.Name, stored.Text), stored.Seed) { toReplay = new(stored.Acts), recording = stored };
        session.Replay();
        return session;
    }

    /// <summary>At the moment at which it was stored.</summary>
    public static Session Load(SourceText file)
    {
        Session session = Open(file);
        while (session.RecordedUntil is not null)
        {
            session.Advance();
        }

        return session;
    }

    public void Write(Stream file) => Kind.Write(file, JsonSerializer.SerializeToElement(new Stored(Path.GetFileName(first.Name), first.Text, Seed, acts, Tick, Math.Round(Table.Distance, 3)), Json), isForReading: true);

    public string Apply(string command) => recording is null ? Do(new Act(Tick, command, null)) : throw new InputException("A replay takes no commands until it is over");

    public string Reload(string text) => recording is null ? Do(new Act(Tick, null, text)) : throw new InputException("A replay cannot be edited until it is over");

    public void Advance()
    {
        Table.Advance();
        Tick++;
        Replay();
    }

    private void Replay()
    {
        while (toReplay.TryPeek(out Act? act) && act.Tick <= Tick)
        {
            Do(toReplay.Dequeue());
        }

        if (recording?.Tick <= Tick)
        {
            recording = Math.Abs(recording.Distance - Table.Distance) < 0.01 ? null : throw new InputException("The replay diverges: its trains have not run the distance that was recorded");
        }
    }

    private string Do(Act act)
    {
        string done = act.Command is not null ? Commands.Apply(Table, act.Command) : "The track is laid anew.";
        if (act.Text is not null)
        {
            Table = new Table(LayoutReader.Read(Source with { Text = act.Text }), Seed);
            Source = Source with { Text = act.Text };
        }

        acts.Add(act);
        return done;
    }

    private sealed record Stored(string Name, string Text, ulong Seed, List<Act> Acts, long Tick, double Distance);
}
