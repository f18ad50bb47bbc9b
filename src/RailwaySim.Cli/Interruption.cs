using System.Runtime.InteropServices;

namespace RailwaySim.Cli;

/// <summary>
/// Turns the first Ctrl-C, termination or closing of the terminal into a request to end cleanly. A second one ends the
/// process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // Windows gives a process this long to end after its console has been closed.
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(5);

    private readonly PosixSignalRegistration[] registrations;

    // It is not disposed of, because a signal may be being handled just then.
    private readonly CancellationTokenSource source = new();

    public Interruption() =>
        registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal =>
            PosixSignalRegistration.Create(signal, Handle)
        );

    public bool IsRequested => source.IsCancellationRequested;

    public CancellationToken Token => source.Token;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = !IsRequested;
        source.Cancel();

        // Windows ends the process as soon as this returns, unless the signal was Ctrl-C. Waiting lets the results be written.
        if (OperatingSystem.IsWindows() && signal.Signal != PosixSignal.SIGINT)
        {
            Thread.Sleep(ClosingTime);
        }
    }
}
