using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Motion.Pacing;
using RailwaySim.Paths.Times;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

// The progress of a run as a state file holds it. The names here are those in the file, so they never change. A field that is
// added later must be nullable, and a tick that is left out means never.

/// <param name="Known">Null in version 1.</param>
/// <param name="Signaller">Null in version 1.</param>
internal sealed record StoredSnapshot(
    Tick Tick,
    Tick? StuckSince,
    bool HasBeenCommanded,
    List<StoredProgress> Trains,
    StoredCalendar Calendar,
    List<Disruption> InForce,
    List<Disruption>? Known,
    StoredSignaller? Signaller
)
{
    public static StoredSnapshot Of(Snapshot snapshot) =>
        new(
            snapshot.Tick,
            StoredTick.Of(snapshot.StuckSince),
            snapshot.HasBeenCommanded,
            snapshot.Trains.ConvertAll(StoredProgress.Of),
            StoredCalendar.Of(snapshot.Calendar),
            snapshot.InForce,
            snapshot.Known,
            StoredSignaller.Of(snapshot.Signalling)
        );

    public Snapshot ToSnapshot() =>
        new()
        {
            Tick = Tick,
            StuckSince = StuckSince ?? Tick.Never,
            HasBeenCommanded = HasBeenCommanded,
            Trains = Trains.ConvertAll(train => train.ToState()),
            Calendar = Calendar.ToState(),
            InForce = InForce,
            Known = Known!,
            Signalling = Signaller!.ToState(),
        };
}

internal static class StoredTick
{
    public static Tick? Of(Tick tick) => tick.IsNever ? null : tick;
}

/// <summary>How far one train has come. What the signaller knows of it is in <see cref="StoredAuthority"/>.</summary>
internal sealed record StoredProgress
{
    public required TrainStatus Status { get; init; }

    public required Movement Movement { get; init; }

    public StoredDriver? Driver { get; init; }

    public StoredPace? Pace { get; init; }

    /// <summary>Null if nothing has held the train up.</summary>
    public StoredTally? Tally { get; init; }

    public int? StoodAt { get; init; }

    public int? HaltAt { get; init; }

    public Position? SeesClearAt { get; init; }

    public Tick? DecideAt { get; init; }

    public Tick? ReadyAt { get; init; }

    public Tick? SlippingSince { get; init; }

    public Tick? FinishedAt { get; init; }

    public StoredObstruction? StalledBy { get; init; }

    public static StoredProgress Of(TrainState train) =>
        new()
        {
            Status = train.Status,
            Movement = train.Movement,
            Driver = train.Driver == default ? null : StoredDriver.Of(train.Driver),
            Pace = train.Pace is { } pace ? StoredPace.Of(pace) : null,
            Tally = StoredTally.Of(train.Tally),
            StoodAt = train.StoodAt < 0 ? null : train.StoodAt,
            HaltAt = train.HaltAt < 0 ? null : train.HaltAt,
            SeesClearAt = train.SeesClearAt,
            DecideAt = StoredTick.Of(train.DecideAt),
            ReadyAt = StoredTick.Of(train.ReadyAt),
            SlippingSince = StoredTick.Of(train.SlippingSince),
            FinishedAt = StoredTick.Of(train.FinishedAt),
            StalledBy = StoredObstruction.Of(train.StalledBy),
        };

    public TrainState ToState() =>
        new()
        {
            Status = Status,
            Movement = Movement,
            Driver = Driver?.ToState() ?? default,
            Pace = Pace?.ToState(),
            Tally = (Tally ?? new StoredTally()).ToState(),
            StoodAt = StoodAt ?? -1,
            HaltAt = HaltAt ?? -1,
            SeesClearAt = SeesClearAt,
            DecideAt = DecideAt ?? Tick.Never,
            ReadyAt = ReadyAt ?? Tick.Never,
            SlippingSince = SlippingSince ?? Tick.Never,
            FinishedAt = FinishedAt ?? Tick.Never,
            StalledBy = StalledBy?.ToState(),
        };
}

internal sealed record StoredDriver(int HeadSegment, int TailSegment, int DrawnUpAt, Length Overhang)
{
    public static StoredDriver Of(DriverState driver) =>
        new(driver.HeadSegment, driver.TailSegment, driver.DrawnUpAt, driver.Overhang);

    public DriverState ToState() => new(HeadSegment, TailSegment, DrawnUpAt, Overhang);
}

internal sealed record StoredPace(long Cruise, long ChangesAt, long NextCruise, long EndsAt, long Profile)
{
    public static StoredPace Of(ChosenPace chosen) =>
        new(
            chosen.Pace.Cruise.Nanometres,
            chosen.Pace.ChangesAt.Nanometres,
            chosen.Pace.NextCruise.Nanometres,
            chosen.Pace.EndsAt.Nanometres,
            chosen.Profile
        );

    public ChosenPace ToState() =>
        new(
            new Pace(new TickSpeed(Cruise))
            {
                ChangesAt = new Position(ChangesAt),
                NextCruise = new TickSpeed(NextCruise),
                EndsAt = new Position(EndsAt),
            },
            Profile
        );
}

internal sealed record StoredTally
{
    public StoredObstruction? WaitsFor { get; init; }

    public Tick Since { get; init; }

    public bool IsCounted { get; init; }

    public int Blockages { get; init; }

    public long WaitTicks { get; init; }

    public StoredObstruction? LongestWait { get; init; }

    public long LongestWaitTicks { get; init; }

    public StoredObstruction? LatestWait { get; init; }

    public long LatestWaitTicks { get; init; }

    public List<Cause>? Causes { get; init; }

    public static StoredTally? Of(TallyState tally)
    {
        var stored = new StoredTally
        {
            WaitsFor = StoredObstruction.Of(tally.WaitsFor),
            Since = tally.Since,
            IsCounted = tally.IsCounted,
            Blockages = tally.Blockages,
            WaitTicks = tally.WaitTicks,
            LongestWait = StoredObstruction.Of(tally.LongestWait),
            LongestWaitTicks = tally.LongestWaitTicks,
            LatestWait = StoredObstruction.Of(tally.LatestWait),
            LatestWaitTicks = tally.LatestWaitTicks,
            Causes = tally.Causes.Count == 0 ? null : tally.Causes,
        };
        return stored == new StoredTally() ? null : stored;
    }

    public TallyState ToState() =>
        new(
            WaitsFor?.ToState(),
            Since,
            IsCounted,
            Blockages,
            WaitTicks,
            LongestWait?.ToState(),
            LongestWaitTicks,
            LatestWait?.ToState(),
            LatestWaitTicks,
            Causes ?? []
        );
}

internal sealed record StoredCalendar(List<StoredCalendarEntry> Pending, long Entries, List<StoredStream> Streams)
{
    public static StoredCalendar Of(CalendarState calendar) =>
        new(
            calendar.Pending.ConvertAll(entry => new StoredCalendarEntry(
                entry.Disruption,
                entry.Time,
                entry.Number,
                entry.IsStart
            )),
            calendar.Entries,
            calendar.Streams.ConvertAll(stream => new StoredStream(stream.Chance, stream.NextStart))
        );

    public CalendarState ToState() =>
        new(
            Pending.ConvertAll(entry => new CalendarEntry(entry.Disruption, entry.Time, entry.Number, entry.IsStart)),
            Entries,
            Streams.ConvertAll(stream => new StreamState(stream.Chance, stream.NextStart))
        );
}

internal sealed record StoredCalendarEntry(Disruption Disruption, SimTime Time, long Number, bool IsStart);

internal sealed record StoredStream(ulong Chance, SimTime NextStart);
