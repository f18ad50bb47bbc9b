using System.CommandLine;
using System.Globalization;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Capacity;
using RailwaySim.Cli.Dispatch;
using RailwaySim.Cli.Importing;
using RailwaySim.Cli.Interlock;
using RailwaySim.Cli.Play;
using RailwaySim.Cli.SetUp;
using RailwaySim.Cli.Simulate;
using RailwaySim.Cli.Studies;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Program
{
    public static int Main(string[] args)
    {
        if (NativeProgram.IsThis)
        {
            HugePages.Request();
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        AppDomain.CurrentDomain.UnhandledException += (_, onAnotherThread) =>
            Environment.Exit(Failure.Report((Exception)onAnotherThread.ExceptionObject));
        ParseResult parsed = AllCommands().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            Usage.ThrowIfWrong(parsed);
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                    Output = Terminal.Out,
                }
            );
        }
        catch (UsageException fault)
        {
            Terminal.Error.WriteLine($"Error: {Diagnostic.Printable(fault.Message)}\n{Usage.Of(parsed)}");
            return ExitCode.WrongUsage;
        }
        catch (Exception fault)
        {
            return Failure.Report(fault);
        }
        finally
        {
            Terminal.Flush();
        }
    }

    private static RootCommand AllCommands()
    {
        RootCommand root = new SimulateCommand().Command;
        if (NativeProgram.IsThis)
        {
            return root;
        }

        root.Add(new ImportCommand().Command);
        root.Add(new CapacityCommand().Command);
        root.Add(new SlotCommand().Command);
        root.Add(new RunningTimeCommand().Command);
        root.Add(new MergeCommand().Command);
        root.Add(new CalibrateCommand().Command);
        root.Add(new InterlockCommand().Command);
        root.Add(new DispatchCommand().Command);
        root.Add(new LayoutCommand().Command);
        root.Add(new ExamplesCommand().Command);
        root.Add(new CompletionCommand().Command);
        return root;
    }
}
