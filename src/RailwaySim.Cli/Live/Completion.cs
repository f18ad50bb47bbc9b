using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live;

namespace RailwaySim.Cli.Live;

/// <summary>The words that could finish what has been typed. It holds a copy of the names, because the run belongs to another thread.</summary>
internal sealed class Completion
{
    private string[] trains = [];
    private string[] nodes = [];

    public void Learn(LiveRun live)
    {
        trains = [.. live.Run.Trains.Select(train => train.Name).Distinct()];
        nodes = [.. live.Run.Scenario.Network.Nodes.Where(node => !node.IsRetired).Select(node => node.Name)];
    }

    public (int Start, List<string> Words) For(string typed)
    {
        bool isInQuotes = typed.Count(letter => letter == '"') % 2 == 1;
        int start = isInQuotes ? typed.LastIndexOf('"') : typed.AsSpan().LastIndexOfAny(" =,") + 1;
        IEnumerable<string> words = Tokenizer.Split(typed.AsSpan(0, start)) switch
        {
            null or [] => Commands.All.Select(command => command.Form.Keyword),
            ["status" or "remove_train"] => trains,
            ["trigger_event"] => Forms.Events.Select(form => form.Keyword),
            ["save_state" or "load_state"] => Directory.EnumerateFiles(".", "*", new EnumerationOptions()).Select(file => Path.GetFileName(file)).Where(name => !name.Any(char.IsControl)),
            ["add_train" or "modify_rail" or "trigger_event", ..] => nodes,
            _ => [],
        };
        string begun = typed[start..].TrimStart('"');
        return (start, [.. words.Where(word => word.StartsWith(begun, StringComparison.OrdinalIgnoreCase)).Order(StringComparer.Ordinal).Select(Tokenizer.Quote)]);
    }
}
