using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>The words for what happens in a run, the same wherever it is shown.</summary>
internal static class Wording
{
    public static string Of(Activity activity) => activity == Activity.SpeedUp ? "Speed up" : activity.ToString();

    public static string Of(TrainStatus status) =>
        status switch
        {
            TrainStatus.Arrived => "arrived",
            TrainStatus.Removed => "removed",
            TrainStatus.Stalled => "stalled",
            TrainStatus.UnderWay => "under way",
            _ => "scheduled",
        };

    /// <summary>Completes "it…".</summary>
    public static string Waiting(Obstruction obstruction) =>
        $"{(obstruction.Reason == WaitReason.Connection ? "holds" : "waits")} {Of(obstruction)}";

    /// <summary>Completes "it waits…".</summary>
    public static string Of(Obstruction obstruction) =>
        obstruction.Signal is { } signal ? $"at signal {signal} {ForWhat(obstruction)}" : ForWhat(obstruction);

    /// <summary>Rails in a row, by their two ends.</summary>
    public static string Of(Rail[] line)
    {
        static Node OuterEnd(Rail rail, Rail next) => rail.A == next.A || rail.A == next.B ? rail.B : rail.A;

        return line is [var only] ? $"{only}" : $"{OuterEnd(line[0], line[1])}–{OuterEnd(line[^1], line[^2])}";
    }

    private static string ForWhat(Obstruction obstruction)
    {
        string? other = obstruction.Other?.Itinerary.Service.Name;
        Place place = obstruction.Place;
        string at = place.Rail is null ? "at" : "on";
        return obstruction.Reason switch
        {
            WaitReason.TrainAhead => $"for {other} ahead on {place}",
            WaitReason.OncomingTrain => $"for oncoming {other} on {place}",
            WaitReason.JunctionInUse => $"for {other} in junction {place}",
            WaitReason.NoPlatform => $"for a platform at {place}, taken by {other}",
            WaitReason.RailClosed => $"for {place}, which is closed",
            WaitReason.NoWayThrough => $"for {other} to clear {place}, as the two could not pass further on",
            WaitReason.Vehicle => $"for its vehicle from {other}",
            WaitReason.Connection => $"for the connection from {other} at {place}",
            WaitReason.DueFirst => $"for {other}, which is due first {at} {place}",
            WaitReason.HigherPriority => $"for {other}, which has priority {at} {place}",
            WaitReason.PlannedFirst => $"for {other}, which is planned first {at} {place}",
            WaitReason.LessDelay => $"for {other}, which goes first {at} {place} to keep delay down",
            WaitReason.GivingWay => $"for {other}, which has waited long for {place}",
            WaitReason.InLine => $"in line behind {other} at {place}",
            _ => $"for {other} to overtake at {place}",
        };
    }

    /// <summary>What and where, such as "Signal failure at Ashby".</summary>
    public static string Title(Cause cause) =>
        cause switch
        {
            StationDelay delay => $"Station delay at {delay.Node}",
            SignalFailure failure => $"Signal failure at {failure.Node}",
            TrackMaintenance { Track: { } track } works => $"Track maintenance on {Of(works.Rails)}, track {track}",
            TrackMaintenance works => $"Track maintenance on {Of(works.Rails)}",
            Weather weather => $"{weather.Name} within {NumberText.Show(weather.RadiusKm, "0")} km of {weather.Centre}",
            Hazard hazard => hazard.Rail is { } rail ? $"{hazard.Name} on {rail}" : $"{hazard.Name} at {hazard.Node}",
            _ => cause.GetType().Name,
        };

    public static string Effect(Cause cause) =>
        cause switch
        {
            StationDelay delay => $"{TimeText.Brief(delay.Stop)} more",
            SignalFailure failure => $"a stop of {TimeText.Brief(failure.Stop)}",
            Hazard hazard => $"held {TimeText.Brief(hazard.Duration)}",
            RailDisruption { Closes: true } => "closed",
            RailDisruption line => $"{NumberText.Show(100 * line.SpeedFactor, "0")} % of the limit"
                + (line.ExtraFriction > 0 ? $", friction +{NumberText.Show(line.ExtraFriction, "0.###")}" : ""),
            _ => "",
        };

    public static string Period(Cause cause) =>
        cause switch
        {
            Disruption disruption when disruption.End < SimTime.Never =>
                $"{TimeText.TimeOfDay(disruption.Start)} to {TimeText.TimeOfDay(disruption.End)}",
            Disruption disruption => $"from {TimeText.TimeOfDay(disruption.Start)}",
            _ => "by chance",
        };

    public static string Count(long count, string noun, string? plural = null) =>
        $"{NumberText.Show(count, "#,0")} {(count == 1 ? noun : plural ?? noun + "s")}";
}
