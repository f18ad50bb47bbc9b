using RailwaySim.Paths;

namespace RailwaySim.Signalling;

/// <summary>Who holds each resource. This alone keeps trains apart, and it knows nothing of the plan.</summary>
internal sealed class Occupancy(int resources)
{
    private readonly Holder[] holders = new Holder[resources];

    /// <summary>A train may take again what it holds itself, as it does on a tight ring or when it reverses.</summary>
    /// <param name="turnaround">
    /// The number of the turnaround in which it takes over standing vehicles, or joins them; or 0.
    /// </param>
    public bool IsFreeFor(int train, ResourceId resource, int turnaround = 0) =>
        holders[resource.Index] is var holder
        && (holder.Times == 0 || holder.Train == train || (turnaround != 0 && holder.Turnaround == turnaround));

    /// <exception cref="InvalidOperationException">Another train holds it, so the caller is at fault.</exception>
    public void Take(int train, ResourceId resource, int turnaround)
    {
        if (!IsFreeFor(train, resource, turnaround))
        {
            throw TakenTwice(train, holders[resource.Index].Train);
        }

        ref Holder holder = ref holders[resource.Index];
        holder.Train = train;
        holder.Turnaround = turnaround;
        holder.Times++;
    }

    public void Free(ResourceId resource) => holders[resource.Index].Times--;

    private static InvalidOperationException TakenTwice(int train, int holder) =>
        new($"Train {train + 1} was granted track that train {holder + 1} holds");

    private struct Holder
    {
        public int Train;
        public int Turnaround;
        public int Times;
    }
}
