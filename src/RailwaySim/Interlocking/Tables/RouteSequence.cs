using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Tables;

/// <summary>A journey: routes that follow on from each other.</summary>
internal sealed record RouteSequence(List<SignalRoute> Routes)
{
    private const int MostSignalsInAHint = 30;

    public IEnumerable<Signal> Signals => Routes.Select(route => route.Destination).Prepend(Routes[0].Source);

    /// <param name="text">Signals with commas or blanks between.</param>
    /// <param name="fillsIn">Whether a pair that is no route may become several.</param>
    /// <exception cref="InputException">With the rule that the journey breaks.</exception>
    public static RouteSequence Parse(string text, ControlTable table, bool fillsIn)
    {
        List<Signal> signals = [.. Words(text).Select(name => Find(name, table.Plan))];
        if (signals.Count < 2)
        {
            string needs = signals is [var only] ? $"a destination as well as {only}" : "a source and a destination signal";
            throw new InputException($"A journey needs {needs}", hint: Example(table));
        }

        return new RouteSequence([
            .. signals.Zip(signals.Skip(1)).SelectMany(pair => Link(pair.First, pair.Second, table, fillsIn)),
        ]);
    }

    /// <summary>From each approach as far as the table leads.</summary>
    public static List<RouteSequence> EndToEnd(ControlTable table) =>
        [
            .. from approach in table.Plan.Approaches
            let chains = table.ChainsFrom([approach.Signal])
            where chains.Count > 1
            let end = chains.Keys.FirstOrDefault(signal => !table.From.Contains(signal), chains.Keys.Last())
            select new RouteSequence(ControlTable.ChainTo(end, chains)),
        ];

    public static string[] Words(string text) =>
        [
            .. text.Split([',', ';', '→', '>'])
                .SelectMany(part => part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        ];

    /// <summary>A signal in an end block that faces outwards has usually been written in the wrong field.</summary>
    public static string? HowToTurnRound(Signal signal, TrackPlan plan) =>
        plan.IsBlockAndPoint && signal.At.Beyond is null
            ? $"{signal} faces off the end of the track. "
                + $"To turn it round, swap the last two fields of Block {signal.Berth}, DOWN_SIGNAL and UP_SIGNAL"
            : null;

    public static string? Example(ControlTable table) =>
        table.Routes is [var first, ..] ? $"such as {first.Source},{first.Destination}" : null;

    /// <summary>Why two journeys cannot both be under way without one waiting, or null if they can.</summary>
    public string? ClashWith(RouteSequence other)
    {
        IEnumerable<(SignalRoute Mine, SignalRoute Theirs)> pairs = Routes.SelectMany(
            _ => other.Routes,
            (mine, theirs) => (mine, theirs)
        );
        return pairs.Select(pair => SharedTrack(pair.Mine, pair.Theirs)).FirstOrDefault(clash => clash is not null)
            ?? pairs
                .Where(pair => pair.Mine.Lists(pair.Theirs))
                .Select(pair => $"{pair.Mine.Id} and {pair.Theirs.Id} need {WhatElseDiffers(pair.Mine, pair.Theirs)}")
                .FirstOrDefault();
    }

    public override string ToString() => string.Join(',', Signals);

    private static string WhatElseDiffers(SignalRoute mine, SignalRoute theirs) =>
        mine.SectionsNeeded.Intersect(theirs.SectionsNeeded).FirstOrDefault() is { } section
            ? $"{section}, which lies in an overlap"
            : "points or signals set differently";

    private static string? SharedTrack(SignalRoute mine, SignalRoute theirs)
    {
        if (!mine.Path.Exists(theirs.Path.Contains))
        {
            return null;
        }

        bool isOpposed =
            mine.Source.At.Beyond == theirs.Source.At
            || mine.Course.Passages.Any(passage =>
                theirs.Course.Passages.Any(oncoming => oncoming.Out == passage.In || oncoming.In == passage.Out)
            );
        string clash =
            mine == theirs
                ? $"both take {mine.Id}"
                : $"{mine.Id} and {theirs.Id} both need {string.Join(' ', mine.Path.Intersect(theirs.Path))}";
        return isOpposed ? $"{clash}, in opposite directions" : clash;
    }

    public static Signal Find(string name, TrackPlan plan)
    {
        if (plan.FindSignal(name) is { } signal)
        {
            return signal;
        }

        string all =
            string.Join(' ', plan.Signals.Take(MostSignalsInAHint)) + (plan.Signals.Count > MostSignalsInAHint ? " …" : "");
        throw new InputException(
            $"There is no signal '{name}'",
            hint: plan.FindSignal($"s{name}") is { } meant ? $"write it as {meant}" : $"the signals are {all}"
        );
    }

    private static List<SignalRoute> Link(Signal source, Signal destination, ControlTable table, bool fillsIn)
    {
        if (table.Between(source, destination) is { } route)
        {
            return [route];
        }

        List<SignalRoute> chain = ControlTable.ChainTo(destination, table.ChainsFrom([source]));
        if (chain.Count == 0)
        {
            throw new InputException(
                $"{source} to {destination} is not a route: {WhyNothingLeads(source, destination, table)}",
                hint: HowToTurnRound(source, table.Plan)
                    ?? (source.At.Side != destination.At.Side ? HowToTurnRound(destination, table.Plan) : null)
            );
        }

        string rule = table.Plan.IsBlockAndPoint ? "a route can pass only one point" : "a route ends at the next signal";
        return fillsIn
            ? chain
            : throw new InputException(
                $"{source} to {destination} is not a route: {rule}",
                hint: $"give {new RouteSequence(chain)}, or let --split fill it in"
            );
    }

    private static string WhyNothingLeads(Signal source, Signal destination, ControlTable table)
    {
        static string Direction(Signal signal) => signal.At.Side == Side.Front ? "an up" : "a down";

        if (source == destination)
        {
            return "the source and the destination must differ";
        }

        if (table.Plan.IsBlockAndPoint && source.At.Side != destination.At.Side)
        {
            return $"{source} is {Direction(source)} signal and {destination} is {Direction(destination)} signal, "
                + "and a route keeps one direction";
        }

        return table.ChainsFrom([destination]).ContainsKey(source)
            ? $"{destination} lies behind {source}, and a route goes the way that its signals face"
            : $"no route leads from {source} to the track of {destination}";
    }
}
