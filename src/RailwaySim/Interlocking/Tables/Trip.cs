using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Tables;

/// <summary>A journey: routes that follow on from each other.</summary>
internal sealed record Trip(List<SignalRoute> Routes)
{
    public IEnumerable<Signal> Signals => Routes.Select(route => route.Destination).Prepend(Routes[0].Source);

    /// <param name="text">Signals with commas or blanks between.</param>
    /// <param name="fillsIn">Whether a pair that is no route may become several.</param>
    /// <exception cref="InputException">With the rule that the journey breaks.</exception>
    public static Trip Parse(string text, ControlTable table, bool fillsIn)
    {
        List<Signal> signals = [.. Words(text).Select(name => Find(name, table.Plan))];
        return signals.Count < 2
            ? throw new InputException(signals is [var only] ? $"A journey needs a destination as well as {only}" : "A journey needs a source and a destination signal", hint: Example(table))
            : new Trip([.. signals.Zip(signals.Skip(1), (source, destination) => Link(source, destination, table, fillsIn)).SelectMany(routes => routes)]);
    }

    /// <summary>From each approach as far as the table leads.</summary>
    public static List<Trip> EndToEnd(ControlTable table) =>
    [
        .. from approach in table.Plan.Approaches
           let chains = table.ChainsFrom([approach.Signal])
           where chains.Count > 1
           select new Trip(ControlTable.ChainTo(chains.Keys.FirstOrDefault(signal => !table.From.Contains(signal), chains.Keys.Last()), chains)),
    ];

    public static string[] Words(string text) => [.. text.Split([',', ';', '→', '>']).SelectMany(part => part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];

    public static string? Example(ControlTable table) => table.Routes is [var first, ..] ? $"such as {first.Source},{first.Destination}" : null;

    /// <summary>Why two journeys cannot both be under way without one waiting, or null if they can.</summary>
    public string? ClashWith(Trip other)
    {
        foreach ((SignalRoute mine, SignalRoute theirs) in Routes.SelectMany(_ => other.Routes, (mine, theirs) => (mine, theirs)).Where(pair => pair.mine.Path.Intersect(pair.theirs.Path).Any()))
        {
            bool isOpposed = mine.Course.Passages.Any(passage => theirs.Course.Passages.Any(oncoming => oncoming.Out == passage.In || oncoming.In == passage.Out)) || mine.Source.At.Beyond == theirs.Source.At;
            return (mine == theirs ? $"both take {mine.Id}" : $"{mine.Id} and {theirs.Id} both need {string.Join(' ', mine.Path.Intersect(theirs.Path))}") + (isOpposed ? ", in opposite directions" : "");
        }

        return Routes.SelectMany(mine => other.Routes.Where(mine.Lists), (mine, theirs) => $"{mine.Id} and {theirs.Id} need points or signals set differently").FirstOrDefault();
    }

    public override string ToString() => string.Join(',', Signals);

    private static Signal Find(string name, TrackPlan plan) => plan.FindSignal(name) ?? throw new InputException(
        $"There is no signal '{name}'",
        hint: plan.FindSignal($"s{name}") is { } meant ? $"write it as {meant}" : $"the signals are {string.Join(' ', plan.Signals.Take(30))}{(plan.Signals.Count > 30 ? " …" : "")}");

    private static List<SignalRoute> Link(Signal source, Signal destination, ControlTable table, bool fillsIn)
    {
        if (table.Between(source, destination) is { } route)
        {
            return [route];
        }

        List<SignalRoute> chain = ControlTable.ChainTo(destination, table.ChainsFrom([source]));
        string rule = source == destination ? "the source and the destination must differ"
            : chain.Count > 0 ? table.Plan.IsBlockAndPoint ? "a route can pass only one point" : "a route ends at the next signal"
            : table.Plan.IsBlockAndPoint && source.At.Side != destination.At.Side ? $"{source} is {Direction(source)} signal and {destination} is {Direction(destination)} signal, and a route keeps one direction"
            : table.ChainsFrom([destination]).ContainsKey(source) ? $"{destination} lies behind {source}, and a route goes the way that its signals face"
            : $"no route leads from {source} to the track of {destination}";
        return chain.Count > 0 && fillsIn ? chain
            : throw new InputException($"{source} to {destination} is not a route: {rule}", hint: chain.Count > 0 ? $"give {new Trip(chain)}, or let --split fill it in" : null);

        static string Direction(Signal signal) => signal.At.Side == Side.Front ? "an up" : "a down";
    }
}
