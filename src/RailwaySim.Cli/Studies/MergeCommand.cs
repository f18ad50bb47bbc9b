using System.CommandLine;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;

namespace RailwaySim.Cli.Studies;

/// <summary><c>railway_sim merge SHARD...</c>.</summary>
internal sealed class MergeCommand
{
    private readonly Argument<string[]> shards = new("SHARD")
    {
        Description = "The files written with --shard, in any order",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly StudyOutputs outputs;

    public MergeCommand()
    {
        Command.Add(shards);
        outputs = new StudyOutputs(
            Command,
            Command.Value("--output", "FILE", "Statistics as CSV, one row for each run and train")
        );
        Command.SetAction(parsed =>
        {
            string[] files = parsed.GetRequiredValue(shards);
            StudyShards all = StudyShards.Open(files);
            outputs.Check(parsed, files);
            return outputs.Merge(parsed, all);
        });
    }

    public Command Command { get; } = new("merge", "Join the shards of a Monte Carlo study");
}
