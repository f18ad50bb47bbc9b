namespace RailwaySim.Cli.Live;

/// <summary>
/// A prompt with history and completion, above which other threads can print without garbling it.
/// The line-editing libraries for .NET own the screen while they wait, so they cannot do that.
/// </summary>
internal sealed class LineEditor(Func<string, (int Start, List<string> Words)> complete)
{
    private const string Prompt = "> ";
    private const string ClearLine = "\r\u001b[K";
    private const int MostListed = 40;

    private readonly Lock screen = new();
    private readonly List<string> history = [];
    private string text = "";
    private int cursor;
    private int recalled;
    private bool isShown;

    /// <summary>Null at the end of input (Ctrl-D).</summary>
    public string? ReadLine()
    {
        Edit(() => (text, cursor, recalled, isShown) = ("", 0, history.Count, true));
        while (true)
        {
            ConsoleKeyInfo key = Console.ReadKey(intercept: true);
            if (key.Key == ConsoleKey.Enter || (key.KeyChar == '\u0004' && text.Length == 0))
            {
                Edit(() => isShown = false);
                Print(Terminal.Out, $"{Prompt}{text}\n");
                if (text.Length > 0 && history.LastOrDefault() != text)
                {
                    history.Add(text);
                }

                return key.Key == ConsoleKey.Enter ? text : null;
            }

            if (key.Key == ConsoleKey.Tab)
            {
                Complete();
            }
            else
            {
                Edit(() => Press(key));
            }
        }
    }

    public void Print(TextWriter to, string lines)
    {
        lock (screen)
        {
            Terminal.Out.Write(ClearLine);
            Terminal.Flush();
            to.Write(lines);
            Draw();
        }
    }

    public void Close() => Edit(() => isShown = false);

    private void Edit(Action change)
    {
        lock (screen)
        {
            change();
            Draw();
        }
    }

    private void Press(ConsoleKeyInfo key) =>
        (text, cursor) = (key.Key, key.KeyChar) switch
        {
            (ConsoleKey.LeftArrow, _) => (text, Math.Max(0, cursor - 1)),
            (ConsoleKey.RightArrow, _) => (text, Math.Min(text.Length, cursor + 1)),
            (ConsoleKey.Home, _) or (_, '\u0001') => (text, 0),
            (ConsoleKey.End, _) or (_, '\u0005') => (text, text.Length),
            (ConsoleKey.UpArrow, _) => Recall(-1),
            (ConsoleKey.DownArrow, _) => Recall(1),
            (ConsoleKey.Backspace, _) when cursor > 0 => (text.Remove(cursor - 1, 1), cursor - 1),
            (ConsoleKey.Delete, _) when cursor < text.Length => (text.Remove(cursor, 1), cursor),
            (_, '\u0015') => (text[cursor..], 0),
            (_, '\u000B') => (text[..cursor], cursor),
            (_, '\u0017') when text[..cursor].TrimEnd().LastIndexOf(' ') + 1 is var start => (
                text.Remove(start, cursor - start),
                start
            ),
            (_, var letter) when !char.IsControl(letter) => (text.Insert(cursor, letter.ToString()), cursor + 1),
            _ => (text, cursor),
        };

    private (string, int) Recall(int step)
    {
        recalled = Math.Clamp(recalled + step, 0, history.Count);
        string line = recalled < history.Count ? history[recalled] : "";
        return (line, line.Length);
    }

    private void Complete()
    {
        (int start, List<string> words) = complete(text[..cursor]);
        string common =
            words.Count == 1
                ? words[0] + " "
                : words.DefaultIfEmpty("").Aggregate((one, other) => one[..one.AsSpan().CommonPrefixLength(other)]);
        if (common.Length > cursor - start)
        {
            Edit(() => (text, cursor) = (text[..start] + common + text[cursor..], start + common.Length));
        }
        else if (words.Count > 0)
        {
            Print(Terminal.Out, string.Join("  ", words.Take(MostListed)) + (words.Count > MostListed ? "  …\n" : "\n"));
        }
    }

    /// <summary>A line wider than the terminal scrolls sideways, so that it is always one row to clear.</summary>
    private void Draw()
    {
        int room = Math.Max(10, Math.Min(Terminal.Width, 10_000) - Prompt.Length - 1);
        int first = Math.Max(0, cursor - room);
        Terminal.Out.Write(
            isShown
                ? $"{ClearLine}{Prompt}{text[first..Math.Min(text.Length, first + room)]}\r{Prompt}{text[first..cursor]}"
                : ClearLine
        );
        Terminal.Flush();
    }
}
