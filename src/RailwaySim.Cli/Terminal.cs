using System.Text;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>The standard streams as UTF-8 with LF, whatever the locale. Console's own writers are slower to start.</summary>
internal static class Terminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static TextWriter Out { get; } = Open(Console.OpenStandardOutput, () => Console.IsOutputRedirected, autoFlush: false);

    public static TextWriter Error { get; } = Open(Console.OpenStandardError, () => Console.IsErrorRedirected, autoFlush: true);

    public static bool ShowsProgress => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static int Width => Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth;

    /// <summary>Reads lines from a pipe or a file, or as the terminal's own line editing gives them.</summary>
    public static TextReader OpenInput()
    {
        if (Console.IsInputRedirected)
        {
            return new StreamReader(Console.OpenStandardInput(), Utf8, detectEncodingFromByteOrderMarks: true);
        }

        if (OperatingSystem.IsWindows())
        {
            Console.InputEncoding = Encoding.Unicode;
        }

        return Console.In;
    }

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

    private static StreamWriter Open(Func<Stream> openStream, Func<bool> isRedirected, bool autoFlush)
    {
        Encoding encoding = Utf8;

        // A Windows console takes bytes for its own code page. It takes UTF-16 as it is, and its code page is left alone.
        if (OperatingSystem.IsWindows() && !isRedirected())
        {
            encoding = new UnicodeEncoding(bigEndian: false, byteOrderMark: false);
            Console.OutputEncoding = encoding;
        }

        return new StreamWriter(openStream(), encoding, bufferSize: 1 << 14) { AutoFlush = autoFlush, NewLine = "\n" };
    }
}
