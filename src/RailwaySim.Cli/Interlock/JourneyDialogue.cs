using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Cli.Interlock;

/// <summary>Asks for a journey step by step: how many routes it has, and then the two signals of each.</summary>
internal sealed class JourneyDialogue(ControlTable table, bool fillsIn, Answers answers)
{
    private const int MostCounted = 1000;

    public static bool IsNumber(string answer) => answer.Length > 0 && answer.All(char.IsAsciiDigit);

    public static int CountIn(string answer) =>
        int.TryParse(answer, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= MostCounted
            ? count
            : throw new InputException($"Expected a whole number from 1 to {MostCounted}, got '{answer}'");

    public RouteSequence Ask(int number)
    {
        Terminal.Out.WriteLine($"You are on journey {number}");
        int count = answers.Insist("How many routes do you wish to add?", CountIn);
        List<SignalRoute> routes = [];
        for (int asked = 0; asked < count; asked++)
        {
            Signal? reached = routes.LastOrDefault()?.Destination;
            Signal source = answers.Insist(
                $"Please enter the route's first signal, such as {reached ?? table.Routes[0].Source}",
                answer => SourceIn(answer, reached)
            );
            RouteSequence leg = answers.Insist(
                $"Please enter its last signal, such as {table.From[source].First().Destination}",
                answer => RouteSequence.Parse($"{source},{RouteSequence.Find(answer, table.Plan)}", table, fillsIn)
            );
            routes.AddRange(leg.Routes);
            if (asked + 1 < count && !table.From.Contains(routes[^1].Destination))
            {
                Terminal.Out.WriteLine($"No route leads on from {routes[^1].Destination}, so the journey ends there.");
                break;
            }
        }

        return new RouteSequence(routes);
    }

    private Signal SourceIn(string answer, Signal? reached)
    {
        Signal source = RouteSequence.Find(answer, table.Plan);
        if (reached is not null && source != reached)
        {
            throw new InputException($"The route before ends at {reached}, so this one must start there");
        }

        return table.From.Contains(source)
            ? source
            : throw new InputException($"No route starts at {source}", hint: RouteSequence.HowToTurnRound(source, table.Plan));
    }
}
