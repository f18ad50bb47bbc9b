using System.Text;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>Standard output and error as UTF-8 with LF, whatever the locale. Console's own writers are slower to start.</summary>
internal static class Terminal
{
    public static TextWriter Out { get; } = Open(Console.OpenStandardOutput(), autoFlush: false);

    public static TextWriter Error { get; } = Open(Console.OpenStandardError(), autoFlush: true);

    public static bool ShowsProgress => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static int Width => Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth;

    public static void Warn(string sentence) => Error.WriteLine($"Warning: {Diagnostic.Printable(sentence)}.");

    public static void WarnOfAll(IReadOnlyList<string> sentences)
    {
        foreach (string sentence in sentences)
        {
            Warn(sentence);
        }
    }

    public static void Flush()
    {
        try
        {
            Out.Flush();
        }
        catch (IOException fault)
        {
            Error.WriteLine($"Error: Cannot write to standard output: {fault.Message}");
            Environment.Exit(ExitCode.BadInput);
        }
    }

    private static StreamWriter Open(Stream stream, bool autoFlush) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 1 << 14)
        {
            AutoFlush = autoFlush,
            NewLine = "\n",
        };
}
