using System.CommandLine;
using System.Reflection;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.SetUp;

/// <summary><c>railway_sim examples DIR</c>, for an installed program that has no clone beside it.</summary>
internal sealed class ExamplesCommand
{
    private readonly Argument<string> folder;

    public ExamplesCommand()
    {
        folder = Command.File("DIR", "Made if missing; files that are there already are left alone");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("examples", "Write the example files into a folder");

    private void Run(ParseResult parsed)
    {
        Assembly program = typeof(ExamplesCommand).Assembly;
        foreach (string name in program.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            // A name has the separators of the system on which the program was built.
            string path = Path.Join([parsed.GetRequiredValue(folder), .. name.Split('/', '\\')]);
            if (File.Exists(path))
            {
                Terminal.Out.WriteLine($"{path} is there already");
                continue;
            }

            Terminal.Out.WriteLine(path);
            OutputPath.CreateFolder(Path.GetDirectoryName(path)!);
            OutputFile.WriteBytes(path, program.GetManifestResourceStream(name)!.CopyTo);
        }
    }
}
