namespace RailwaySim.Formats.Text;

/// <summary>Bad input, or an output that cannot be written. It is the user's to mend, and needs no stack trace.</summary>
public sealed class InputException : Exception
{
    /// <summary>Several faults, all of which are in the message.</summary>
    public InputException(IReadOnlyList<Diagnostic> faults)
        : base(string.Join('\n', faults)) => Faults = faults;

    /// <summary>One fault that is in no one line.</summary>
    public InputException(string message, string? file = null, string? hint = null)
        : this([new Diagnostic(message, file, hint: hint)]) { }

    /// <summary>The faults, up to 20 for each input, in the order of their lines.</summary>
    public IReadOnlyList<Diagnostic> Faults { get; }

    /// <summary>For the functions of release 1.0, which promise that type.</summary>
    internal static T AsFormatException<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw new FormatException(fault.Message, fault);
        }
    }
}
