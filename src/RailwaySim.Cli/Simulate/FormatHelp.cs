using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using RailwaySim.Api;

namespace RailwaySim.Cli.Simulate;

/// <summary>The list of options, followed by enough about the file formats to write a first railway.</summary>
internal sealed class FormatHelp(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        // The parser would list the files of a simulation before those of any other command.
        foreach (Argument argument in parseResult.RootCommandResult.Command.Arguments)
        {
            argument.Hidden = parseResult.CommandResult.Command is not RootCommand;
        }

        int code = standard.Invoke(parseResult);
        if (parseResult.CommandResult.Command is RootCommand)
        {
            Terminal.Out.WriteLine(Notation.Guide);
            Terminal.Out.WriteLine("Exit codes:\n  0 done, 1 bad input, 2 wrong usage, 3 a train can never arrive.");
        }

        return code;
    }
}
