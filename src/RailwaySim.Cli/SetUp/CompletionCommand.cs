using System.CommandLine;
using RailwaySim.Cli.Arguments;

namespace RailwaySim.Cli.SetUp;

/// <summary>
/// <c>railway_sim completion [SHELL]</c>. Each script asks the program itself what can follow, through the <c>[suggest]</c>
/// directive of the parser, and leaves file names to its shell. The parser wants a blank where a flag has an equals sign.
/// </summary>
internal sealed class CompletionCommand
{
    private const string Bash = """
        _railway_sim() {
          local line=${COMP_LINE:0:COMP_POINT} IFS=$'\n' wanted='^[a-z]'
          line=${line#* }
          line=${line//=/ }
          COMPREPLY=()
          case $2,$3 in
            -*) wanted='^--' ;;
            *,"$1") COMPREPLY=($(compgen -f -- "$2" || true)) ;;
            *,import | *,completion | *,--* | *,=) ;;
            *) return ;;
          esac
          COMPREPLY+=($(compgen -W "$("$1" "[suggest:${#line}]" "$line" 2>/dev/null | grep -e "$wanted")" -- "$2"))
        }
        complete -o default -o filenames -F _railway_sim railway_sim
        """;

    private const string Zsh = """
        _railway_sim() {
          local line="${(j: :)words[2,CURRENT-1]} $PREFIX" wanted='[a-z]*'
          local -a offered
          line=${${line# }//=/ }
          if compset -P 1 '--*='; then :
          elif [[ $PREFIX == -* ]]; then wanted='--*'
          elif [[ $CURRENT != 2 && $words[CURRENT-1] != (import|completion|--*) ]]; then _files; return
          fi
          offered=(${(f)"$(${(Q)~words[1]} "[suggest:${#line}]" "$line" 2>/dev/null)"})
          offered=(${(M)offered:#$~wanted})
          compadd -a offered
          [[ $wanted == '--*' || $words[CURRENT-1] == (import|completion) ]] || _files
          (( compstate[nmatches] ))
        }
        (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
        compdef _railway_sim railway_sim
        """;

    private const string PowerShell = """
        Register-ArgumentCompleter -Native -CommandName railway_sim, ./railway_sim -ScriptBlock {
          param($word, $command, $cursor)
          $program = $command.GetCommandName()
          $before = @($command.CommandElements | Select-Object -Skip 1 |
            Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
          $flag = if ($word -match '^--[^=]+=') { $Matches[0] } else { '' }
          $begun = $word.Substring($flag.Length)
          $last = "$($before | Select-Object -Last 1)"
          $isFlag = $begun.StartsWith('-')
          if ($isFlag -or $flag -or $last -match '^(|import|completion|--.*)$') {
            $line = (($before + $word) -join ' ').Replace('=', ' ').PadRight(1)
            $wanted = if ($isFlag) { '^--' } else { '^[a-z]' }
            & $program "[suggest:$($line.Length)]" $line 2>$null |
              Where-Object { $_ -cmatch $wanted -and $_.StartsWith($begun) } |
              ForEach-Object { [Management.Automation.CompletionResult]::new("$flag$_", $_, 'ParameterValue', $_) }
          }
          if (-not $isFlag -and $last -notmatch '^(import|completion)$') {
            [Management.Automation.CompletionCompleters]::CompleteFilename($begun) | ForEach-Object {
              $text = $flag + $_.CompletionText
              [Management.Automation.CompletionResult]::new($text, $_.ListItemText, $_.ResultType, $_.ToolTip)
            }
          }
        }
        """;

    private static readonly Dictionary<string, string> Scripts = new(StringComparer.OrdinalIgnoreCase)
    {
        ["bash"] = Bash,
        ["zsh"] = Zsh,
        ["powershell"] = PowerShell,
        ["pwsh"] = PowerShell,
    };

    private readonly Argument<string> shell;

    public CompletionCommand()
    {
        shell = Command.File("SHELL", "bash (the default), zsh or powershell", isOptional: true);
        shell.CompletionSources.Add("bash", "zsh", "powershell");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("completion", "Print completion for a shell: eval \"$(railway_sim completion)\"");

    private void Run(ParseResult parsed)
    {
        string name = parsed.GetValue(shell) ?? "bash";
        if (!Scripts.TryGetValue(name, out string? script))
        {
            throw new UsageException($"SHELL must be bash, zsh or powershell, got '{name}'");
        }

        Terminal.Out.WriteLine(script);
    }
}
