using RailwaySim.Capacity.Slots;
using RailwaySim.Formats.Text;

namespace RailwaySim.Api;

/// <summary>What a <see cref="SlotSearch"/> has found.</summary>
public sealed class SlotResult
{
    private readonly NewTrains wanted;
    private readonly string? trainFile;

    internal SlotResult(List<Slot> slots, List<Diagnostic> failures, NewTrains wanted, string? trainFile)
    {
        Slots = slots.AsReadOnly();
        Failures = failures.AsReadOnly();
        this.wanted = wanted;
        this.trainFile = trainFile;
    }

    /// <summary>The slots, in the order in which the trains were given.</summary>
    public IReadOnlyList<Slot> Slots { get; }

    /// <summary>For each train that has no slot, what is in its way.</summary>
    public IReadOnlyList<Diagnostic> Failures { get; }

    /// <summary>For a caller to whom only a slot for every train is of use.</summary>
    /// <exception cref="InputException">With the first of the failures, if there are any.</exception>
    public void ThrowIfAnyFailed()
    {
        if (Failures.Count > 0)
        {
            throw new InputException([.. Failures.Take(FaultList.MostPerFile)]);
        }
    }

    /// <summary>Writes the trains that have a slot with their times, ready to append to the scenario's train file.</summary>
    public void WriteTrains(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        wanted.Write(writer, [.. Slots.Select(slot => slot.Found)], trainFile);
    }
}
