using System.Globalization;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Studies;

/// <summary>All that a study keeps of one run. Times are whole microseconds, so a day that has been through a shard is the same day.</summary>
/// <param name="Direct">For each train, the part of its delay that it would have had alone under the same disruptions.</param>
/// <param name="WaitingCaused">For each place.</param>
/// <param name="Busy">For each rail, the time for which its tracks were held, added up.</param>
/// <param name="Span">From the first departure to the last arrival.</param>
/// <param name="Events">For each kind of disruption, then for hazards: how many began, and how many times a train was struck.</param>
internal sealed record Day(long Run, ulong Seed, Journey[] Trains, long[] Direct, long[] WaitingCaused, long[] Busy, long Span, long[] Events, Journey[] Variant)
{
    public const int Kinds = 5;

    public static Day Read(BinaryReader reader, Outline outline) => new(
        reader.Read7BitEncodedInt64(), reader.ReadUInt64(), ReadJourneys(reader, outline.Trains), ReadNumbers(reader, outline.Trains.Count), ReadNumbers(reader, outline.Places),
        ReadNumbers(reader, outline.Rails.Count), reader.Read7BitEncodedInt64(), ReadNumbers(reader, 2 * Kinds), ReadJourneys(reader, outline.Variant ?? []));

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Run);
        writer.Write(Seed);
        Write(writer, Trains);
        Array.ForEach([.. Direct, .. WaitingCaused, .. Busy, Span, .. Events], writer.Write7BitEncodedInt64);
        Write(writer, Variant);
    }

    public void WriteRows(TextWriter writer, Outline outline)
    {
        (var csv, string seed) = (new CsvWriter(writer), Seed.ToString(CultureInfo.InvariantCulture));
        for (int index = 0; index < Trains.Length; index++)
        {
            TrainLine train = outline.Trains[index];
            StatisticsCsv.WriteRow(csv, Run, train.Name, train.Departure, Trains[index].Arrival - train.Due, in Trains[index], seed);
        }
    }

    private static long[] ReadNumbers(BinaryReader reader, int count) => [.. Enumerable.Range(0, count).Select(_ => reader.Read7BitEncodedInt64())];

    private static Journey[] ReadJourneys(BinaryReader reader, List<TrainLine> trains) =>
    [
        .. trains.Select(_ => new Journey(
            (TrainStatus)reader.ReadByte(), new SimTime(reader.Read7BitEncodedInt64()), reader.Read7BitEncodedInt(), new SimTime(reader.Read7BitEncodedInt64()), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt64())),
    ];

    private static void Write(BinaryWriter writer, Journey[] journeys)
    {
        foreach (Journey journey in journeys)
        {
            writer.Write((byte)journey.Status);
            writer.Write7BitEncodedInt64(journey.FinishedAt.Microseconds);
            writer.Write7BitEncodedInt(journey.Blockages);
            writer.Write7BitEncodedInt64(journey.Waited.Microseconds);
            writer.Write7BitEncodedInt(journey.Events);
            writer.Write7BitEncodedInt64(journey.Millimetres);
        }
    }
}
