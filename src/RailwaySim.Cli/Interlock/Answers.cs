using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Interlock;

/// <summary>Asks questions, and takes the answers from a terminal or a pipe.</summary>
internal sealed class Answers(string? first = null)
{
    // A program that starts this one may leave its input open without ever writing to it.
    private static readonly TimeSpan PipeWait = TimeSpan.FromSeconds(1);
    private static readonly TextReader Input = Terminal.OpenInput();

    private string? pending = first;

    public bool ArePiped { get; } = first is not null;

    /// <returns>The first line with something on it, or null if the input is empty or stays silent.</returns>
    public static string? FirstPipedLine()
    {
        Task<string?> reading = Task.Factory.StartNew(
            ReadFilledLine,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return reading.Wait(PipeWait) ? reading.Result : null;
    }

    /// <returns>Null at the end of the input.</returns>
    public string? Ask(string question)
    {
        Terminal.Out.Write(question);
        Terminal.Flush();
        string? answer = pending ?? ReadLine();
        pending = null;
        if (ArePiped)
        {
            // A terminal shows what is typed, and a pipe does not.
            Terminal.Out.WriteLine(Diagnostic.Printable(answer ?? ""));
        }

        return answer;
    }

    /// <summary>Asks until an answer is understood, and says each time what was wrong.</summary>
    /// <exception cref="InputException">The input ends first.</exception>
    public T Insist<T>(string question, Func<string, T> understand)
    {
        while (true)
        {
            string answer = Ask($"{question}\n") ?? throw new InputException($"The input ended with no answer to: {question}");
            try
            {
                return understand(answer);
            }
            catch (InputException fault)
            {
                Terminal.Out.Write(fault.Message);
            }
        }
    }

    private static string? ReadLine() => Input.ReadLine()?.Trim().TrimStart('\uFEFF');

    private static string? ReadFilledLine()
    {
        string? line;
        do
        {
            line = ReadLine();
        } while (line is "");
        return line;
    }
}
