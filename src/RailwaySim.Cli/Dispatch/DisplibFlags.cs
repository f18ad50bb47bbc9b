using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Formats.Text;
using RailwaySim.Solving;

namespace RailwaySim.Cli.Dispatch;

/// <summary><c>railway_sim dispatch --displib=PROBLEM.json</c>: solves a problem, or checks a solution to it.</summary>
internal sealed class DisplibFlags(Command command)
{
    private readonly Option<string> displib = command.Value(
        "--displib",
        "PROBLEM.json",
        "Solve a DISPLIB problem, in place of NETWORK and FREIGHT"
    );
    private readonly Option<string> check = command.Value(
        "--check",
        "SOLUTION.json",
        "With --displib: judge and score a solution"
    );

    public bool AreGiven(ParseResult parsed) => parsed.Has(displib) || parsed.Has(check);

    /// <param name="extra">The name of something given that is for freight alone.</param>
    public int Run(ParseResult parsed, string? extra, string? output, double seconds)
    {
        string file = parsed.Text(displib) ?? throw new UsageException("--check needs --displib=PROBLEM.json");
        if (parsed.Text(check) is { } solution)
        {
            extra ??= output is null ? null : "--output";
            return extra is null
                ? Check(DisplibFile.ReadProblem(SourceText.Load(file)), solution)
                : throw new UsageException($"--check takes no {extra}");
        }

        if (extra is not null || output is null)
        {
            throw new UsageException(
                extra is null ? "--displib needs --output=SOLUTION.json or --check=SOLUTION.json" : $"--displib takes no {extra}"
            );
        }

        return Solve(file, output, seconds);
    }

    private static int Check(Problem problem, string file)
    {
        (List<Start> events, long? claim) = DisplibFile.ReadSolution(SourceText.Load(file));
        if (Judge.FirstFault(problem, events) is { } fault)
        {
            throw new InputException($"The solution is infeasible. {fault}", file);
        }

        Int128 objective = Judge.Objective(problem, events);
        if (claim != objective)
        {
            Terminal.Warn(
                claim is null
                    ? "The solution has no objective_value"
                    : $"The solution claims an objective_value of {claim}, which is wrong"
            );
        }

        Terminal.Out.WriteLine($"The solution is feasible.\nObjective: {objective}");
        return ExitCode.Done;
    }

    private static int Solve(string file, string output, double seconds)
    {
        Problem problem = DisplibFile.ReadProblem(SourceText.Load(file));
        OutputPath.CheckAll([output], [file]);
        static string Describe(long cost) => $"an objective of {cost}";
        (List<Start>? events, bool isProved, bool wasRefused) = Optimising.Run(problem, seconds, Describe);
        if (events is null)
        {
            string verdict =
                isProved ? "No solution was found: the problem is proved infeasible"
                : wasRefused ? "No solution was found, and CP-SAT cannot tell whether there is one"
                : "No solution was found in the time given";
            throw new InputException(verdict, file);
        }

        Int128 objective = Judge.Objective(problem, events);
        OutputFile.Write(output, writer => DisplibFile.WriteSolution(writer, objective, events));
        Terminal.Out.WriteLine($"The solution is feasible, and {(isProved ? "" : "not ")}proved best.\nObjective: {objective}");
        return ExitCode.Done;
    }
}
