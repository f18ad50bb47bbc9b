namespace RailwaySim.Formats.Text;

/// <summary>Gathers faults, so that a user can mend them all at once.</summary>
internal sealed class FaultList
{
    public const int MostPerFile = 20;

    private readonly List<Diagnostic> faults = [];

    public int Count => faults.Count;

    public IReadOnlyList<Diagnostic> All => faults;

    public void Add(Diagnostic fault) => faults.Add(fault);

    /// <summary>Reports the first faults of each file, in the order of its lines.</summary>
    public void ThrowIfAny()
    {
        if (faults.Count > 0)
        {
            throw new InputException([
                .. faults
                    .GroupBy(fault => fault.File)
                    .SelectMany(file => file.OrderBy(fault => fault.Line ?? 0).Take(MostPerFile)),
            ]);
        }
    }
}
