using System.CommandLine;
using System.Reflection;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli;

/// <summary>What a newly installed program offers: <c>examples DIR</c> and <c>completion</c>.</summary>
internal static class SetUpCommands
{
    private const string Completion = """
        _railway_sim() {
          local line=${COMP_LINE:0:COMP_POINT} IFS=$'\n' wanted='^[a-z]'
          line=${line#* }
          line=${line//=/ }
          COMPREPLY=()
          case $2,$3 in
            -*) wanted='^--' ;;
            *,"$1") COMPREPLY=($(compgen -f -- "$2" || true)) ;;
            *,import | *,--* | *,=) ;;
            *) return ;;
          esac
          COMPREPLY+=($(compgen -W "$("$1" "[suggest:${#line}]" "$line" 2>/dev/null | grep -e "$wanted")" -- "$2"))
        }
        complete -o default -o filenames -F _railway_sim railway_sim
        """;

    public static Command Examples()
    {
        var command = new Command("examples", "Write the example files into a folder");
        Argument<string> folder = command.File("DIR", "Made if missing; files that are there already are left alone");
        command.SetAction(parsed =>
        {
            Assembly program = typeof(SetUpCommands).Assembly;
            foreach (string name in program.GetManifestResourceNames().Order(StringComparer.Ordinal))
            {
                string path = Path.Join(parsed.GetRequiredValue(folder), name);
                Terminal.Out.WriteLine(File.Exists(path) ? $"{path} is there already" : path);
                if (!File.Exists(path))
                {
                    OutputPath.CreateFolder(Path.GetDirectoryName(path)!);
                    OutputFile.WriteBytes(path, program.GetManifestResourceStream(name)!.CopyTo);
                }
            }
        });
        return command;
    }

    public static Command ShellCompletion()
    {
        var command = new Command("completion", "Print completion for bash: eval \"$(railway_sim completion)\"");
        command.SetAction(_ => Terminal.Out.WriteLine(Completion));
        return command;
    }
}
