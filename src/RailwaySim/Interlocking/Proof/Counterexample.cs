using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>The steps to an accident, in words and pictures.</summary>
internal sealed class Counterexample
{
    private readonly Dictionary<TrainPlace, string> names = [];
    private readonly Dictionary<Piece, Lie> lies = [];
    private ProofState now = ProofState.Empty;
    private int trains;

    public Counterexample(List<ProofMove> steps, bool isShortest)
    {
        IsShortest = isShortest;
        Harm = steps[^1].Accident!.Harm;
        OpenEnd = steps[^1].To?.CameInBy?.OpenEnd;
        steps.ForEach(Tell);
    }

    public bool IsShortest { get; }

    public Harm Harm { get; }

    /// <summary>The open end from which a train comes in, if the accident happens before that train reaches a signal.</summary>
    public Signal? OpenEnd { get; }

    public List<StoryStep> Frames { get; } = [];

    public string HarmInWords =>
        Harm switch
        {
            Harm.HeadOnCollision => "head-on collision",
            Harm.FollowingCollision => "following collision",
            Harm.SideCollision => "side collision",
            Harm.Derailment => "derailment",
            _ => "train sent off its route",
        };

    private void Tell(ProofMove step)
    {
        if (step.Accident?.Point is { } wrong && lies.GetValueOrDefault(wrong.Point, wrong.Point.Rest) != wrong.Lie)
        {
            lies[wrong.Point] = wrong.Lie;
            Show($"No route locks {wrong.Point}, so the signaller moves it to {wrong.InWords}.");
        }

        if (step is { From: null, To: null, Route: { } route })
        {
            bool isTakenOver = Array.Exists(now.Waiting, next => next.Source == route.Destination);
            foreach (Setting setting in isTakenOver ? route.Points : route.PointsWithOverlap)
            {
                lies[setting.Point] = setting.Lie;
            }

            now = ProofRules.After(now, step);
            Show($"The signaller sets {route}{(route.Points.Count > 0 ? $", with {string.Join(' ', route.Points)}" : "")}.");
            return;
        }

        string train = step.From is null ? NameANewTrain() : names[step.From];
        string caption = $"Train {train} {WhatATrainDoes(step)}.";
        if (step.To is not null)
        {
            names[step.To] = step.Accident is { Point: null, OverrunInto: null }
                ? $"{names[now.TrainIn(step.To.Section)!]}+{train}"
                : train;
        }

        now = ProofRules.After(now, step);
        Show(caption);
    }

    private string NameANewTrain()
    {
        char letter = (char)('A' + (trains % 26));
        trains++;
        return $"{letter}";
    }

    private string WhatATrainDoes(ProofMove step)
    {
        string passes = step.From?.Stage.SignalAtEnd is { } signal ? $"passes {signal} and " : "";
        return step switch
        {
            { Route: null, To.CameInBy.OpenEnd: { } end, Accident.Point: { } point } =>
                $"has come in at {end} past no signal, and reaches {point.Point}, which no route has set for it: {HarmInWords}",
            { From: null, To: { CameInBy.OpenEnd: { } end } to } => $"comes in at {end}, into {to.Section}",
            { From: null, To: { } to } => $"appears in {to.Section}, at {to.StandsAt}",
            { Accident: { OverrunInto: not null, Point: { } point }, Route: { } route } =>
                $"{passes}overruns {route.Destination} and reaches {point.Point}, which lies {point.InWords}: {HarmInWords}",
            { Accident.OverrunInto: { } section, Route: { } route } => $"{passes}overruns {route.Destination} "
                + $"and runs into train {names[now.TrainIn(section)!]} in {section}: {HarmInWords}",
            { Accident.Point: { } point } =>
                $"{passes}reaches {point.Point}, which lies {point.InWords} "
                    + $"where {step.Route} needs {point.Opposite.InWords}: {HarmInWords}",
            { Accident: not null, To: { } to } =>
                $"{passes}runs into train {names[now.TrainIn(to.Section)!]} in {to.Section}: {HarmInWords}",
            { Route: { } route, To: { Route: null } to } => $"{passes}enters {to.Section}, which releases {route.Id}",
            { To: { } to } => $"{passes}enters {to.Section}",
            _ => "leaves",
        };
    }

    private void Show(string caption)
    {
        SignalRoute[] set = now.SetRoutes;
        Frames.Add(
            new StoryStep(
                caption,
                new Picture(
                    [.. set],
                    now.Trains.GroupBy(train => train.Section)
                        .ToDictionary(section => section.Key, section => names[section.Last()]),
                    [.. set.SelectMany(route => route.SectionsNeeded)],
                    new(lies),
                    [.. set.SelectMany(route => route.Points).Select(setting => setting.Point)],
                    [.. now.Waiting.Select(route => route.Source).Where(signal => !ProofRules.IsHeldAtStop(signal, set))]
                )
            )
        );
    }
}
