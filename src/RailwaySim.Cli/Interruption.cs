using System.Runtime.InteropServices;

namespace RailwaySim.Cli;

/// <summary>Turns the first Ctrl-C or termination signal into a request to end cleanly. A second one ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly PosixSignalRegistration[] registrations;
    private volatile bool isRequested;

    public Interruption() => registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public bool IsRequested => isRequested;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext signal) => (signal.Cancel, isRequested) = (!isRequested, true);
}
