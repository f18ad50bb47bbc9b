using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports.Warnings;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.PlanTraffic;
using RailwaySim.Signalling.Rules;
using RailwaySim.Studies.Measuring;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Studies;

/// <summary>
/// Many days of one railway, and perhaps of a variant. A day depends only on its number, so any thread or machine can run it.
/// </summary>
internal sealed class StudyRunner
{
    private readonly TrafficModel scenario;
    private readonly TrafficModel? variant;
    private readonly RunSettings settings;
    private readonly Order variantOrder;
    private readonly Predicate<SafeSwap>? variantRule;
    private readonly SimTime firstDeparture;
    private readonly PlanCopies plans;
    private readonly PlanCopies? variantPlans;
    private readonly PlanSpots? spots;

    /// <param name="variantOrder">The order under which the variant runs, if it is not that of the base.</param>
    /// <param name="read">The model of the source, if it has been read already.</param>
    public StudyRunner(
        ScenarioSource source,
        ScenarioSource? variantSource,
        RunSettings settings,
        long runs,
        Order? variantOrder = null,
        Predicate<SafeSwap>? variantRule = null,
        TrafficModel? read = null,
        TrafficModel? variantRead = null
    )
    {
        this.variantRule = variantOrder is null ? settings.OwnRule : variantRule;
        this.variantOrder = variantOrder ?? settings.Order;
        scenario = read ?? source.Read();
        this.settings = settings;
        spots = scenario.Network is PlanNetwork plan ? new PlanSpots(plan) : null;
        firstDeparture = scenario.Itineraries.Min(itinerary => itinerary.Service.Departure);
        if (variantSource is not null && (variantRead ?? variantSource.Read()) is { } other)
        {
            EventPlan own = scenario.Events;
            EventPlan theirs = other.Events;
            IgnoresVariantRates = !theirs.Rates.SequenceEqual(own.Rates) || !theirs.Variations.SequenceEqual(own.Variations);
            HashSet<string> names = [.. scenario.Itineraries.Select(train => train.Service.Name)];
            if (!other.Itineraries.Any(train => names.Contains(train.Service.Name)))
            {
                throw new InputException(
                    "The variant has no train in common with the base, so there is nothing to compare",
                    variantSource.Trains.Name,
                    "trains are matched by name"
                );
            }

            variant = other with
            {
                Events = own with { Scheduled = theirs.Scheduled, Hazards = theirs.Hazards, DrawnOn = scenario.Network },
            };
        }

        plans = new PlanCopies(DayPlan.First(scenario, settings));
        variantPlans = variant is null
            ? null
            : new PlanCopies(DayPlan.First(variant, settings with { Order = this.variantOrder }));
        List<TrainLine> trains = LinesOf(scenario, plans.Original);
        TrafficModel undisturbed = scenario with { Events = EventPlan.None };
        DayPlan calmPlan = scenario.Events.Announced.Any() ? DayPlan.First(undisturbed, settings) : plans.Take();
        TrafficRun calm = new TrafficRun(undisturbed, settings, calmPlan).Run();
        if (calmPlan.Model == plans.Original.Model)
        {
            plans.GiveBack(calmPlan);
        }

        List<double> weights = [.. scenario.Itineraries.Select(train => train.Service.Weight)];
        Outline = new Outline(
            Identify([source, variantSource], settings, $"{runs}{variantOrder}"),
            $"{Path.GetFileName(source.Network.Name)}, {Path.GetFileName(source.Trains.Name)}",
            settings.Seed,
            runs,
            calm.Trains.Average(train => Math.Max(0, (calm.Clock.TimeAt(train.FinishedAt) - trains[train.Index].Due).Seconds)),
            [.. scenario.Network.Nodes.Select(node => new NodeLine(node.Name, node.Location))],
            [.. scenario.Network.Rails.Select(LineOf)],
            trains,
            variant is null ? null : LinesOf(variant, variantPlans!.Original),
            LinkedTrain.AllOf(scenario.Itineraries, trains)
        )
        {
            IsInferred = source.IsInferred,
            Orders = variantOrder is { } second ? [OrderWords.Of(settings.Order), OrderWords.Of(second)] : null,
            Weights = variantOrder is not null && weights.Exists(weight => weight != weights[0]) ? weights : null,
            Spots = spots?.Lines,
        };
    }

    public Outline Outline { get; }

    public bool IgnoresVariantRates { get; }

    /// <inheritdoc cref="DayWarnings.Of"/>
    public string? LinkWarning => DayWarnings.Of(plans.Original, scenario);

    /// <summary>The same for the variant.</summary>
    public string? VariantLinkWarning => variant is null ? null : DayWarnings.Of(variantPlans!.Original, variant);

    /// <summary>
    /// A digest of all that the results depend on. Paths are no part of it, as they may differ between machines.
    /// </summary>
    public static string Identify(ScenarioSource?[] sources, RunSettings settings, string more)
    {
        static IEnumerable<string?> PartsOf(ScenarioSource source) =>
            [
                source.Network.Text,
                source.Trains.Text,
                source.Events?.Text,
                $"{source.Pathfinding} {source.RandomEvents}",
                .. source.Stock.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => file.Value.Text),
            ];

        string?[] parts =
        [
            .. sources.OfType<ScenarioSource>().SelectMany(PartsOf),
            settings.Timestep.Microseconds.ToString(CultureInfo.InvariantCulture),
            // A record prints all its members, so no setting can be left out. It would print the timestep by the culture.
            (settings with { Timestep = default }).ToString(),
            more,
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
    }

    /// <summary>The first day has the study's own seed. The others have at most 15 digits, which a spreadsheet keeps.</summary>
    public ulong SeedOf(long run) => run == 0 ? settings.Seed : new Chance(settings.Seed).For("days").For(run).Next() >> 16;

    public Day Simulate(long number)
    {
        RunSettings today = settings with { Seed = SeedOf(number) };
        DayPlan plan = plans.Take();
        var run = new TrafficRun(scenario, today, plan);
        Meter meter = run.Attach(new Meter(run, spots));
        run.ObserveHolds(meter);
        LinkMeter? linkMeter = Outline.LinkedTrains > 0 ? run.Attach(new LinkMeter(run)) : null;
        Journey[] journeys = JourneysOf(run.Run());
        long span = Math.Max(1, (run.Clock.Time - firstDeparture).Microseconds);
        long[] direct = DirectDelays(journeys, today);

        // The plan has the record of connections, so it is read before another day can take it.
        LinkDay[] links = linkMeter is null ? [] : LinksOf(linkMeter, journeys, direct);
        plans.GiveBack(plan);
        return new Day(
            number,
            today.Seed,
            journeys,
            direct,
            meter.WaitingCaused,
            meter.Busy(),
            span,
            meter.Events,
            JourneysOfVariant(today),
            links
        );
    }

    private static RailLine LineOf(Rail rail) => new(rail.A.Index, rail.B.Index, rail.Length.Kilometres, Meter.TracksOf(rail));

    private static Journey[] JourneysOf(TrafficRun run) => [.. run.Trains.Select(Journey.Of)];

    private static List<TrainLine> LinesOf(TrafficModel railway, DayPlan plan) =>
        [.. railway.Itineraries.Zip(plan.DueArrivals, TrainLine.Of)];

    private long LatenessOf(Journey journey, int train) =>
        Math.Max(0, (journey.Arrival - Outline.Trains[train].Due)?.Microseconds ?? 0);

    private LinkDay[] LinksOf(LinkMeter meter, Journey[] journeys, long[] direct) =>
        [
            .. Outline.Links!.Select(linked =>
            {
                Journey journey = journeys[linked.Train];
                long knockOn = LatenessOf(journey, linked.Train) - direct[linked.Train];
                return meter.Of(linked).Sharing(knockOn, journey.Waited.Microseconds);
            }),
        ];

    private Journey[] JourneysOfVariant(RunSettings today)
    {
        if (variant is null)
        {
            return [];
        }

        DayPlan plan = variantPlans!.Take();
        RunSettings ofVariant = today with { Order = variantOrder, OwnRule = variantRule };
        Journey[] journeys = JourneysOf(new TrafficRun(variant, ofVariant, plan).Run());
        variantPlans.GiveBack(plan);
        return journeys;
    }

    /// <summary>Only a train that was both disturbed and kept waiting has to be run again alone, to tell the two apart.</summary>
    private long[] DirectDelays(Journey[] journeys, RunSettings today)
    {
        bool allVary = scenario.Events.Variations.Any(line => !line.IsNone);
        long DelayIfDisturbed(Journey journey, int train) => allVary || journey.Events > 0 ? LatenessOf(journey, train) : 0;

        long[] direct = [.. journeys.Select(DelayIfDisturbed)];
        List<int> mixed =
        [
            .. Enumerable.Range(0, journeys.Length).Where(train => direct[train] > 0 && journeys[train].Blockages > 0),
        ];
        if (mixed.Count == 0)
        {
            return direct;
        }

        // A train's draws depend on its place among its namesakes, so those run too.
        HashSet<string> names = [.. mixed.Select(train => Outline.Trains[train].Name)];
        List<int> again = [.. Enumerable.Range(0, journeys.Length).Where(train => names.Contains(Outline.Trains[train].Name))];
        TrafficModel those = scenario with { Itineraries = again.ConvertAll(train => scenario.Itineraries[train]) };

        // Detours need the signaller's plan, so a train alone waits at a closure. What a detour loses thus counts as direct.
        TrafficRun alone = new TrafficRun(those, today with { Reroutes = false }, plans.Original, Strategies.Alone).Run();
        foreach ((int train, Train solo) in again.Zip(alone.Trains))
        {
            SimTime late = alone.Clock.TimeAt(solo.FinishedAt) - Outline.Trains[train].Due;
            direct[train] = Math.Clamp(late.Microseconds, 0, direct[train]);
        }

        return direct;
    }
}
