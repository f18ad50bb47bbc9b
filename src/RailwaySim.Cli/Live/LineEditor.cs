namespace RailwaySim.Cli.Live;

/// <summary>
/// A prompt with history and completion, above which other threads can print without garbling it.
/// The line-editing libraries for .NET own the screen while they wait, so they cannot do that.
/// </summary>
internal sealed class LineEditor(Func<string, (int Start, List<string> Words)> complete)
{
    private const string Prompt = "> ";
    private const int MostListed = 40;
    private const int LeastRoom = 10;
    private const char CtrlA = '\u0001';
    private const char CtrlD = '\u0004';
    private const char CtrlE = '\u0005';
    private const char CtrlK = '\u000B';
    private const char CtrlU = '\u0015';
    private const char CtrlW = '\u0017';

    private readonly Lock screen = new();
    private readonly List<string> history = [];
    private string text = "";
    private int cursor;
    private int recalled;
    private bool isShown;

    // A Windows console need not understand escape sequences, so there the line is overwritten with blanks.
    private static string ClearLine =>
        OperatingSystem.IsWindows() ? $"\r{new string(' ', Math.Max(0, Console.WindowWidth - 1))}\r" : "\r\u001b[K";

    /// <summary>Null at the end of input (Ctrl-D).</summary>
    public string? ReadLine()
    {
        Edit(BeginLine);
        while (true)
        {
            ConsoleKeyInfo key = Console.ReadKey(intercept: true);
            if (key.Key == ConsoleKey.Enter || (key.KeyChar == CtrlD && text.Length == 0))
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

    private void BeginLine()
    {
        Replace(0, text.Length, "");
        recalled = history.Count;
        isShown = true;
    }

    private void Press(ConsoleKeyInfo key)
    {
        switch (key)
        {
            case { Key: ConsoleKey.LeftArrow }:
                cursor = Math.Max(0, cursor - 1);
                break;
            case { Key: ConsoleKey.RightArrow }:
                cursor = Math.Min(text.Length, cursor + 1);
                break;
            case { Key: ConsoleKey.Home } or { KeyChar: CtrlA }:
                cursor = 0;
                break;
            case { Key: ConsoleKey.End } or { KeyChar: CtrlE }:
                cursor = text.Length;
                break;
            case { Key: ConsoleKey.UpArrow }:
                Recall(-1);
                break;
            case { Key: ConsoleKey.DownArrow }:
                Recall(1);
                break;
            case { Key: ConsoleKey.Backspace } when cursor > 0:
                Replace(cursor - 1, cursor, "");
                break;
            case { Key: ConsoleKey.Delete } when cursor < text.Length:
                Replace(cursor, cursor + 1, "");
                break;
            case { KeyChar: CtrlU }:
                Replace(0, cursor, "");
                break;
            case { KeyChar: CtrlK }:
                Replace(cursor, text.Length, "");
                break;
            case { KeyChar: CtrlW }:
                Replace(text[..cursor].TrimEnd().LastIndexOf(' ') + 1, cursor, "");
                break;
            case { KeyChar: var letter } when !char.IsControl(letter):
                Replace(cursor, cursor, letter.ToString());
                break;
        }
    }

    /// <summary>Replaces a part of the line, and leaves the cursor behind the new text.</summary>
    private void Replace(int start, int end, string inserted)
    {
        text = text[..start] + inserted + text[end..];
        cursor = start + inserted.Length;
    }

    private void Recall(int step)
    {
        recalled = Math.Clamp(recalled + step, 0, history.Count);
        Replace(0, text.Length, recalled < history.Count ? history[recalled] : "");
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
            Edit(() => Replace(start, cursor, common));
        }
        else if (words.Count > 0)
        {
            Print(Terminal.Out, string.Join("  ", words.Take(MostListed)) + (words.Count > MostListed ? "  …\n" : "\n"));
        }
    }

    /// <summary>A line wider than the terminal scrolls sideways, so that it is always one row to clear.</summary>
    private void Draw()
    {
        int room = Math.Max(LeastRoom, Terminal.Width - Prompt.Length - 1);
        int first = Math.Max(0, cursor - room);
        Terminal.Out.Write(
            isShown
                ? $"{ClearLine}{Prompt}{text[first..Math.Min(text.Length, first + room)]}\r{Prompt}{text[first..cursor]}"
                : ClearLine
        );
        Terminal.Flush();
    }
}
