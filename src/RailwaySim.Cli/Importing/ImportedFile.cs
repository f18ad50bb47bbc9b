using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;
using RailwaySim.Gtfs;

namespace RailwaySim.Cli.Importing;

/// <summary>A file that an import writes. Users are invited to correct such files, so an earlier one is never lost.</summary>
internal static class ImportedFile
{
    /// <summary>Nobody expects a command without a folder to overwrite files that they wrote themselves.</summary>
    public static void RefuseToReplace(string path)
    {
        if (File.Exists(path) && !ImportHeading.IsAtTopOf(SourceText.Load(path)))
        {
            throw new InputException(
                $"'{path}' is there already, and is not from an import",
                path,
                "choose another folder with --output-dir, or replace it with --output-dir=."
            );
        }
    }

    /// <summary>Writes the file. If that changes what was there, it first keeps a copy, and says where.</summary>
    public static void Write(string path, Action<TextWriter> write)
    {
        using var text = new StringWriter { NewLine = "\n" };
        write(text);
        byte[] content = OutputFile.Utf8.GetBytes(text.ToString());
        if (HasContent(path) && !Holds(path, content))
        {
            Terminal.Out.WriteLine(Diagnostic.Printable($"The earlier {path} differs, and is kept as {KeepCopyOf(path)}."));
        }

        OutputFile.WriteBytes(path, file => file.Write(content));
    }

    /// <returns>The first numbered name that was free, or that already held the same.</returns>
    private static string KeepCopyOf(string path)
    {
        byte[] earlier = InputFile.Read(path).ToArray();
        for (int number = 1; ; number++)
        {
            string copy = Path.ChangeExtension(path, $".old-{number}{Path.GetExtension(path)}");
            if (!Path.Exists(copy))
            {
                OutputFile.WriteBytes(copy, file => file.Write(earlier));
                return copy;
            }

            if (HasContent(copy) && Holds(copy, earlier))
            {
                return copy;
            }
        }
    }

    private static bool HasContent(string path) => new FileInfo(OutputPath.Resolve(path)) is { Exists: true, Length: > 0 };

    private static bool Holds(string path, byte[] content) => InputFile.Read(path).SequenceEqual(content);
}
