using RailwaySim.Formats.Text;

namespace RailwaySim.Live;

/// <summary>The console's commands, as they are typed and as the help lists them.</summary>
internal static class Commands
{
    public static readonly LineForm AddTrain = new("add_train TRAIN_LINE");
    public static readonly LineForm RemoveTrain = new("remove_train ID|NAME");
    public static readonly LineForm ModifyRail = new("modify_rail A B LIMIT_KMH");
    public static readonly LineForm TriggerEvent = new("trigger_event EVENT_LINE");
    public static readonly LineForm Pause = new("pause");
    public static readonly LineForm Resume = new("resume");
    public static readonly LineForm Step = new("step [N]");
    public static readonly LineForm Until = new("until TIME");
    public static readonly LineForm Speed = new("speed N|max");
    public static readonly LineForm Status = new("status [TRAIN]");
    public static readonly LineForm SaveState = new("save_state FILE");
    public static readonly LineForm LoadState = new("load_state FILE");
    public static readonly LineForm Help = new("help [COMMAND]");
    public static readonly LineForm Quit = new("quit");

    public static readonly (LineForm Form, string Meaning)[] All =
    [
        (AddTrain, "Add a train, written as in the train file; DEPARTURE may be now"),
        (RemoveTrain, "Take a train off the network"),
        (ModifyRail, "Change the limit of a rail"),
        (TriggerEvent, "Add an event, written as in the events file; START may be now"),
        (Pause, "Stop the clock"),
        (Resume, "Let the clock run"),
        (Step, "Run N ticks (1), and pause"),
        (Until, "Run to a time of day, and pause"),
        (Speed, "Simulated seconds a real second"),
        (Status, "Where the trains are, or all about one"),
        (SaveState, "Save the run as it stands"),
        (LoadState, "Go on from a saved run"),
        (Help, "This list"),
        (Quit, "End the run now, and write the results so far"),
    ];

    /// <summary>Whether a command changes the railway, and so is recorded, rather than only the way that it is watched.</summary>
    public static bool IsEdit(Line line) => line.Is(AddTrain.Keyword) || line.Is(RemoveTrain.Keyword) || line.Is(ModifyRail.Keyword) || line.Is(TriggerEvent.Keyword);
}
