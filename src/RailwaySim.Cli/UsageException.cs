using System.CommandLine;
using System.CommandLine.Parsing;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>The command line itself is wrong.</summary>
internal sealed class UsageException(string message, string form = "railway_sim NETWORK TRAINS [options]", string help = "railway_sim --help") : Exception(message)
{
    public string Usage { get; } = $"Usage: {form}\nRun '{help}' for the options and the file formats.";

    public static UsageException From(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string message = UnknownOption(parsed) ?? parsed.Errors[0].Message;
        if (command is RootCommand)
        {
            return new UsageException(message);
        }

        string name = string.Join(' ', parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => token.Value).Prepend("railway_sim"));
        string arguments = string.Join(' ', command.Arguments.Select(argument => argument.Name).Concat(command.Subcommands.Select(sub => sub.Name)));
        return new UsageException(message, $"{name} {arguments} [options]", $"{name} --help");
    }

    /// <summary>The parser takes a mistyped option for a file name, and then complains of something else.</summary>
    public static string? UnknownOption(ParseResult parsed)
    {
        IEnumerable<string> known = parsed.CommandResult.Command.Options.Select(option => option.Name);
        string? typed = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))?.Value.Split('=')[0];
        return typed is null ? null : $"Unknown option '{typed}'" + (Suggestion.For(typed, known) is { } hint ? $"; {hint}" : "");
    }
}
