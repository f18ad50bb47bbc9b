using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>Puts whatever ended a command into words. Only someone who asks for a stack trace gets one.</summary>
internal static class Failure
{
    private const string TraceSwitch = "RAILWAYSIM_TRACE";

    /// <returns>The exit code.</returns>
    public static int Report(Exception fault)
    {
        Terminal.Error.Write(Environment.GetEnvironmentVariable(TraceSwitch) is null ? InWords(fault) : $"{fault}\n");
        return ExitCode.BadInput;
    }

    private static string InWords(Exception fault) =>
        fault switch
        {
            InputException => fault.Message,
            AggregateException { InnerException: { } first } => InWords(first),
            TypeInitializationException { InnerException: { } cause } => InWords(cause),
            DllNotFoundException => new Diagnostic(
                "The optimiser's native library, OR-Tools, cannot be loaded on this system",
                hint: "it exists for Linux and macOS, and for Windows on x64, where it needs the Visual C++ runtime"
            ).ToString(),
            OutOfMemoryException => new Diagnostic("There is not enough memory for this input").ToString(),
            IOException or UnauthorizedAccessException => new Diagnostic(fault.Message).ToString(),
            _ => new Diagnostic(
                fault.Message,
                hint: $"this is a fault in RailwaySim; please report it, with what the same command prints under {TraceSwitch}=1"
            ).ToString(),
        };
}
