using System.CommandLine;
using System.CommandLine.Parsing;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>The command line itself is wrong.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    public static string UsageOf(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string name = string.Join(
            ' ',
            parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => token.Value).Prepend("railway_sim")
        );
        IEnumerable<string> arguments =
            command.Arguments.Count > 0
                ? command.Arguments.Select(argument => argument.Name)
                : command.Subcommands.Select(sub => sub.Name);
        return $"Usage: {name} {string.Join(' ', arguments)} [options]\nRun '{name} --help' for more.";
    }

    /// <summary>The parser takes a mistyped option for a file name, and then complains of something else.</summary>
    public static string? UnknownOption(ParseResult parsed)
    {
        IEnumerable<string> known = parsed.CommandResult.Command.Options.Select(option => option.Name);
        string? typed = parsed.CommandResult.Children
            .OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal))
            ?.Split('=')[0];
        return typed is null ? null : $"Unknown option '{typed}'" + (Suggestion.For(typed, known) is { } hint ? $"; {hint}" : "");
    }
}
