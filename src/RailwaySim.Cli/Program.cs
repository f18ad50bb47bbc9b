using System.CommandLine;
using System.Globalization;
using RailwaySim.Cli;
using RailwaySim.Cli.Simulate;
using RailwaySim.Formats.Text;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
try
{
    RootCommand root = new SimulateCommand().Command;
    root.Add(new ImportCommand().Command);
    root.Add(new RunningTimeCommand().Command);
    ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
    if (parsed.Errors.Count > 0 && parsed.Action is not { ClearsParseErrors: true })
    {
        throw UsageException.From(parsed);
    }

    return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null, Output = Terminal.Out });
}
catch (UsageException fault)
{
    Terminal.Error.WriteLine($"Error: {Diagnostic.Printable(fault.Message)}\n{fault.Usage}");
    return ExitCode.WrongUsage;
}
catch (InputException fault)
{
    Terminal.Error.Write(fault.Message);
    return ExitCode.BadInput;
}
finally
{
    Terminal.Flush();
}
