using System.CommandLine;
using System.CommandLine.Parsing;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Arguments;

/// <summary>Checks a command line before any command runs, and says how it is used.</summary>
internal static class Usage
{
    public static void ThrowIfWrong(ParseResult parsed)
    {
        string? fault = UnknownOption(parsed)
            ?? UnknownCommand(parsed)
            ?? (parsed.Errors is [var first, ..] ? first.Message : null);
        if (fault is not null && parsed.Action is not { ClearsParseErrors: true })
        {
            throw new UsageException(fault);
        }
    }

    public static string Of(ParseResult parsed)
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

    /// <summary>The parser takes a mistyped command for the network file.</summary>
    private static string? UnknownCommand(ParseResult parsed)
    {
        if (
            parsed is not { CommandResult.Command: RootCommand root, Tokens: [{ Type: TokenType.Argument, Value: var word }, ..] }
            || Path.Exists(word)
            || !word.All(char.IsLetter)
        )
        {
            return null;
        }

        string? hint = Suggestion.For(word, root.Subcommands.Select(command => command.Name))
            ?? (parsed.UnmatchedTokens.Count > 0 ? "a simulation needs none" : null);
        return hint is null ? null : $"Unknown command '{word}'; {hint}";
    }

    /// <summary>The parser takes a mistyped option for a file name, and then complains of something else.</summary>
    private static string? UnknownOption(ParseResult parsed)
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
