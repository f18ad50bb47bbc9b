using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Formats.Traffic;

/// <summary>Every kind of line in network, event and train files. Readers, errors and the help all take them from here.</summary>
internal static class Forms
{
    public const int Version = 1;

    private const string Kinds = "StationDelay|TrackMaintenance|SignalFailure|Weather";
    private const string RateOptions = "[per=station|100km] [lasts=A-B] [stop=A-B] [factor=A-B] [radius=A-B] [friction=A-B]";

    public static readonly LineForm Format = new("Format VERSION");

    public static readonly LineForm Node = new(
        "Node NAME [station|junction] [platforms=N] [platform_length=M] [stem=NODE] [x=KM y=KM | lat=DEG lon=DEG]"
    );
    public static readonly LineForm Rail = new(
        "Rail A B LENGTH_KM LIMIT_KMH [tracks=N] [blocks=N] [gradient=PERMILLE] [overtaking=yes]"
    );

    public static readonly LineForm Signalling = new(
        "Signalling cab|two-aspect|three-aspect|four-aspect|moving [setup=DURATION] [sight=DURATION] [release=DURATION]"
            + " [overlap=M] [distant=M] [step=M]"
    );

    public static readonly LineForm Event = new("Event NAME PROBABILITY DURATION NODE [OTHER_NODE]");
    public static readonly LineForm StationDelay = new("StationDelay NODE EXTRA_STOP START [END | duration=D]");
    public static readonly LineForm TrackMaintenance = new(
        "TrackMaintenance A B SPEED_FACTOR START [END | duration=D] [track=ID]"
    );
    public static readonly LineForm SignalFailure = new("SignalFailure NODE STOP START [END | duration=D]");
    public static readonly LineForm Weather = new(
        "Weather NAME CENTRE RADIUS_KM SPEED_FACTOR FRICTION_INCREASE START [END | duration=D]"
    );
    public static readonly LineForm Rate = new($"Rate {Kinds} PER_HOUR {RateOptions}");
    public static readonly LineForm RateInWords = new($"TYPE: PER_HOUR per hour {RateOptions}");
    public static readonly LineForm Variation = new(
        "Variation departure|dwell|running|incident|scale|days SIZE [share=P] [tail=T] [kind=NAME] [spacing=KM-KM]"
            + " [hours=FROM-TO] [at=A,B] [between=A,B] [from=A] [to=B]"
    );

    public static readonly LineForm Train = new(
        "NAME MASS_T FRICTION TRACTION_KN BRAKE_KN FROM TO DEPARTURE STOP [length=M] [vmax=KMH] [power=KW] [via=A,B]"
            + " [priority=N] [stock=FILE] [driving=fastest|timed] [margin=PERCENT] [kind=NAME]"
    );
    public static readonly LineForm Stop = new("Stop NODE ARRIVAL|- DEPARTURE|- [platform=ID]");
    public static readonly LineForm Pass = new("Pass NODE TIME");

    public static readonly LineForm[] Disruptions = [StationDelay, TrackMaintenance, SignalFailure, Weather];
    public static readonly LineForm Next = new("Next TRAIN [turn=DURATION] [stabled]");
    public static readonly LineForm Connection = new("Connection FEEDER NODE CHANGE_TIME [wait=DURATION]");

    public static readonly LineForm[] Events = [Event, .. Disruptions, Rate, Variation];

    /// <summary>Whether a line names the version of its file's format. A file without one is of version 1.</summary>
    public static bool IsVersionLine(Line line)
    {
        bool isOne = line.Is(Format.Keyword) && line.Count == 2;
        if (isOne && line[1].Whole("Format version", 1, int.MaxValue) > Version)
        {
            line.Fault(
                $"The file is of format version {line[1].Text}, and this program reads up to version {Version}",
                "update RailwaySim"
            );
        }

        return isOne;
    }
}
