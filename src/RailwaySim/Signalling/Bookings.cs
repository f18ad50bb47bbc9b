using System.Runtime.InteropServices;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// The platform promised to each train at a station with few of them. A train is expected there until it claims
/// the platform, and parked from then on. Changes since <see cref="Begin"/> can be undone.
/// </summary>
internal sealed class Bookings(Network network)
{
    private readonly List<Authority>?[] expected = new List<Authority>[network.Nodes.Count];
    private readonly List<Rebooking> journal = [];
    private Booking[] byTrain = [];

    public ReadOnlySpan<Rebooking> Journal => CollectionsMarshal.AsSpan(journal);

    public Booking this[Authority train] => train.TrainIndex < byTrain.Length ? byTrain[train.TrainIndex] : default;

    public ReadOnlySpan<Authority> ExpectedAt(Node station) => CollectionsMarshal.AsSpan(expected[station.Index]);

    public void Begin() => journal.Clear();

    public void Set(Authority train, Booking booking)
    {
        Booking before = this[train];
        if (before.Station == booking.Station && before.IsParked == booking.IsParked)
        {
            return;
        }

        journal.Add(new Rebooking(train, before));
        Write(train, booking);
    }

    public void Undo()
    {
        for (int entry = journal.Count - 1; entry >= 0; entry--)
        {
            Write(journal[entry].Train, journal[entry].Before);
        }

        Begin();
    }

    private void Write(Authority train, Booking booking)
    {
        if (train.TrainIndex >= byTrain.Length)
        {
            Array.Resize(ref byTrain, 2 * (train.TrainIndex + 1));
        }

        if (byTrain[train.TrainIndex] is { Station: { } old, IsParked: false })
        {
            expected[old.Index]!.Remove(train);
        }

        byTrain[train.TrainIndex] = booking;
        if (booking is { Station: { } station, IsParked: false })
        {
            // In the order of the trains, so that the list does not depend on what was tried and undone.
            List<Authority> trains = expected[station.Index] ??= [];
            int place = 0;
            while (place < trains.Count && trains[place].TrainIndex < train.TrainIndex)
            {
                place++;
            }

            trains.Insert(place, train);
        }
    }
}

internal readonly record struct Booking(Node? Station, bool IsParked);

internal readonly record struct Rebooking(Authority Train, Booking Before);
