using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.TrackPlans.Reading;

/// <summary>Every kind of line in a track plan.</summary>
internal static class PlanForms
{
    public static readonly LineForm Track = new("Track ID LENGTH_M LIMIT_KMH [gradient=PERMILLE] [usual=up|down] [oneway]");
    public static readonly LineForm Joint = new("Joint END END");
    public static readonly LineForm Open = new("Open END");
    public static readonly LineForm Switch = new("Switch ID STEM_END STRAIGHT_END BRANCH_END [limit=KMH]");
    public static readonly LineForm Crossing = new("Crossing ID A1 A2 B1 B2 [slip=single|double]");
    public static readonly LineForm Signal = new("Signal ID TRACK AT_M up|down [fixed]");
    public static readonly LineForm Detector = new("Detector TRACK AT_M");
    public static readonly LineForm Platform = new("Platform STATION ID TRACK FROM_M TO_M");
    public static readonly LineForm Limit = new("Limit TRACK FROM_M TO_M KMH [up|down]");
    public static readonly LineForm Slope = new("Slope TRACK FROM_M TO_M PERMILLE");
    public static readonly LineForm Shape = new("Shape TRACK LAT LON LAT LON [...]");

    public static readonly LineForm[] All =
    [
        Track,
        Joint,
        Open,
        Switch,
        Crossing,
        Signal,
        Detector,
        Platform,
        Limit,
        Slope,
        Shape,
    ];

    /// <summary>The keywords of the lines that may stand in a plan, but say nothing about its track.</summary>
    public static readonly string[] OtherKeywords =
    [
        "Format",
        "Signalling",
        "Event",
        "Rate",
        "Variation",
        "StationDelay",
        "TrackMaintenance",
        "SignalFailure",
        "Weather",
    ];
}
