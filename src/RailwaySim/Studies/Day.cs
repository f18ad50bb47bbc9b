using System.Globalization;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Units;

namespace RailwaySim.Studies;

/// <summary>How many events of a kind began, and how many times they struck a train.</summary>
internal record struct EventCount(long Begun, long Strikes)
{
    /// <summary>The kinds of disruption, and then hazards.</summary>
    public const int Kinds = 5;
}

/// <summary>
/// All that a study keeps of one run. Times are whole microseconds, so a day that has been through a shard is the same day.
/// </summary>
/// <param name="Direct">For each train, the part of its delay that it would have had alone under the same disruptions.</param>
/// <param name="WaitingCaused">For each place.</param>
/// <param name="Busy">For each rail, the time for which its tracks were held, added up.</param>
/// <param name="Span">From the first departure to the last arrival.</param>
/// <param name="Links">For each of <see cref="Outline.Links"/>. Without any, a day is stored as in version 1.</param>
internal sealed record Day(
    long Run,
    ulong Seed,
    Journey[] Trains,
    long[] Direct,
    long[] WaitingCaused,
    long[] Busy,
    long Span,
    EventCount[] Events,
    Journey[] Variant,
    LinkDay[] Links
)
{
    private const int MostBytesANumber = 10;
    private const int NumbersAJourney = 6;

    /// <summary>The most that <see cref="Write"/> can take.</summary>
    public static double MostBytes(Outline outline)
    {
        double journeys = outline.Trains.Count + (outline.Variant?.Count ?? 0);
        return MostBytesANumber
            * (
                3
                + (NumbersAJourney * journeys)
                + outline.Trains.Count
                + outline.Places
                + outline.Rails.Count
                + (2 * EventCount.Kinds)
                + ((double)LinkDay.Numbers * outline.LinkedTrains)
            );
    }

    public static Day Read(BinaryReader reader, Outline outline)
    {
        T[] Many<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];
        long Number() => reader.Read7BitEncodedInt64();

        return new Day(
            Run: Number(),
            Seed: reader.ReadUInt64(),
            Trains: Many(outline.Trains.Count, () => ReadJourney(reader)),
            Direct: Many(outline.Trains.Count, Number),
            WaitingCaused: Many(outline.Places, Number),
            Busy: Many(outline.Rails.Count, Number),
            Span: Number(),
            Events: Many(EventCount.Kinds, () => new EventCount(Number(), Number())),
            Variant: Many(outline.Variant?.Count ?? 0, () => ReadJourney(reader)),
            Links: Many(outline.LinkedTrains, () => LinkDay.Read(reader))
        );
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Run);
        writer.Write(Seed);
        Array.ForEach(Trains, journey => WriteJourney(writer, journey));
        Array.ForEach(
            [.. Direct, .. WaitingCaused, .. Busy, Span, .. Events.SelectMany(count => new[] { count.Begun, count.Strikes })],
            writer.Write7BitEncodedInt64
        );
        Array.ForEach(Variant, journey => WriteJourney(writer, journey));
        Array.ForEach(Links, link => link.Write(writer));
    }

    public void WriteRows(TextWriter writer, Outline outline)
    {
        var csv = new CsvWriter(writer);
        string seed = Seed.ToString(CultureInfo.InvariantCulture);
        for (int index = 0; index < Trains.Length; index++)
        {
            TrainLine train = outline.Trains[index];
            StatisticsCsv.WriteRow(
                csv,
                Run,
                train.Name,
                train.Departure,
                Trains[index].Arrival - train.Due,
                in Trains[index],
                seed
            );
        }
    }

    private static Journey ReadJourney(BinaryReader reader) =>
        new(
            Status: (TrainStatus)reader.ReadByte(),
            FinishedAt: new SimTime(reader.Read7BitEncodedInt64()),
            Blockages: reader.Read7BitEncodedInt(),
            Waited: new SimTime(reader.Read7BitEncodedInt64()),
            Events: reader.Read7BitEncodedInt(),
            Millimetres: reader.Read7BitEncodedInt64()
        );

    private static void WriteJourney(BinaryWriter writer, Journey journey)
    {
        writer.Write((byte)journey.Status);
        writer.Write7BitEncodedInt64(journey.FinishedAt.Microseconds);
        writer.Write7BitEncodedInt(journey.Blockages);
        writer.Write7BitEncodedInt64(journey.Waited.Microseconds);
        writer.Write7BitEncodedInt(journey.Events);
        writer.Write7BitEncodedInt64(journey.Millimetres);
    }
}
