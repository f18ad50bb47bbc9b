using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RailwaySim.Tests.Support;

/// <summary>Makes the tests independent of the machine's language, and of how they were started.</summary>
internal static class TestProcess
{
    private const int Sigint = 2;
    private const nint DefaultAction = 0;

    [ModuleInitializer]
    internal static void Prepare()
    {
        // Tests write numbers into input files, and compare them in results, with a decimal point.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

        // A shell script that starts the tests in the background makes them ignore Ctrl-C, and every command that they start
        // would inherit that. A test that interrupts a command would then wait for it in vain.
        if (!OperatingSystem.IsWindows())
        {
            SetAction(Sigint, DefaultAction);
        }
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetAction(int signal, nint action);
}
