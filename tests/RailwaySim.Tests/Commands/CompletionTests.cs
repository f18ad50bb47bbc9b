namespace RailwaySim.Tests.Commands;

/// <summary>Each shell's script is run by that shell.</summary>
public sealed class CompletionTests : IDisposable
{
    private static readonly (string Typed, string Completed)[] Lines =
    [
        ("railway_sim interl", "interlock"),
        ("railway_sim import rai", "railml"),
        ("railway_sim interlock --veri", "--verify"),
        ("railway_sim import osm map.osm --mode=met", "metro"),
        ("railway_sim interlock stat", "station.txt"),
        ("railway_sim a.txt b.txt --events=stat", "station.txt"),
    ];

    private readonly Workspace here = new Workspace().With("station.txt", "");

    public CompletionTests() =>
        here.Environment["PATH"] =
            Path.GetDirectoryName(Repository.Program) + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");

    public void Dispose() => here.Dispose();

    [Fact]
    public void WithoutAShellsName_TheScriptIsForBash()
    {
        Assert.Contains("COMPREPLY", here.Run("completion").ShouldExit(0).Out);
        Assert.Contains("bash, zsh or powershell", here.Run("completion", "csh").ShouldExit(2).Error);
    }

    [Fact]
    [Needs(Need.Terminal)]
    public void InBash_TabCompletesCommandsFlagsValuesAndFiles() => PressTabIn("bash --norc", "bash");

    [Fact]
    [Needs(Need.Terminal)]
    [Needs(Need.Zsh)]
    public void InZsh_TabCompletesCommandsFlagsValuesAndFiles() => PressTabIn("env ZDOTDIR=. zsh -f", "zsh");

    [Fact]
    [Needs(Need.PowerShell)]
    public void InPowerShell_TabCompletesCommandsFlagsValuesAndFiles()
    {
        IEnumerable<string> questions = Lines.Select(line =>
            $"(TabExpansion2 '{line.Typed}' {line.Typed.Length}).CompletionMatches.ListItemText -join ' '"
        );
        string script = $"railway_sim completion powershell | Out-String | Invoke-Expression; {string.Join("; ", questions)}";

        string said = Workspace.Finish(here.StartProgram("pwsh", "-NoProfile", "-Command", script)).ShouldExit(0).Out;

        Assert.Equal(Lines.Select(line => line.Completed), said.ReplaceLineEndings("\n").TrimEnd().Split('\n'));
    }

    private void PressTabIn(string command, string shell)
    {
        using var terminal = new Tmux(here, $"exec {command}");
        terminal.Send($"PS1='> '; eval \"$(railway_sim completion {shell})\"; echo ready $((6 * 7))", "Enter").Shows("ready 42");
        foreach ((string typed, string completed) in Lines)
        {
            string before = typed[..(typed.LastIndexOfAny([' ', '=']) + 1)];
            terminal.Send(typed, "Tab").Shows(before + completed).Send("C-u");
        }
    }
}
