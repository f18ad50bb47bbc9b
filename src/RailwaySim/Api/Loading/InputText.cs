using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Api;

/// <summary>The text of one input, and the name by which faults refer to it. It is read whole when it is made.</summary>
/// <remarks>A file or a stream may be in UTF-8, UTF-16 or Windows-1252, with any line ends, and up to 256 MiB long.</remarks>
public sealed class InputText
{
    internal InputText(SourceText source, string? folder = null)
    {
        Source = source;
        Folder = folder;
    }

    /// <summary>The path of its file, or the name that it was given.</summary>
    public string Name => Source.Name;

    /// <summary>The decoded text.</summary>
    public string Text => Source.Text;

    internal SourceText Source { get; }

    /// <summary>The folder of its file; null if it came from none.</summary>
    internal string? Folder { get; }

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputException">It cannot be read, or is no text.</exception>
    public static InputText FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new InputText(SourceText.Load(path), Path.GetDirectoryName(Path.GetFullPath(path)));
    }

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputException">It is too long, or no text.</exception>
    public static InputText FromStream(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return new InputText(SourceText.Decode(name, InputFile.ReadAll(stream, declaredLength: 0, name)));
    }

    /// <summary>Takes a text, which then reads exactly as a file with the same content does.</summary>
    /// <exception cref="InputException">It holds a null character.</exception>
    public static InputText FromString(string text, string name)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(name);
        return new InputText(SourceText.Decode(name, OutputFile.Utf8.GetBytes(text)));
    }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;

    internal static InputText WrittenBy(Action<TextWriter> write, string name)
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        write(writer);
        return FromString(writer.ToString(), name);
    }

    /// <summary>The same with more lines at its end.</summary>
    internal InputText And(IEnumerable<string> lines) =>
        new(FromString($"{Text}\n{string.Join('\n', lines)}\n", Name).Source, Folder);
}
