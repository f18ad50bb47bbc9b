using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;

namespace RailwaySim.Engine;

/// <summary>The composition root of one run: the parts that all its trains share. Runs share nothing that changes.</summary>
internal sealed class Railway
{
    private readonly Chance chance;

    public Railway(Simulation run, Strategies strategies)
    {
        Scenario scenario = run.Scenario;
        (Loop, Strategies) = (run, strategies);
        chance = new Chance(run.Settings.Seed);
        Line = new LineConditions(scenario.Network, run.Clock);
        Signalling = strategies.Signalling(scenario.Network, run.Clock, run);
        Active = new ActiveDisruptions(scenario.Network, Line, Signalling);
        Calendar = new Calendar(scenario.Events, scenario.Network, chance.For("events"));
        Draws = new TrainDraws(scenario.Events, scenario.Network, scenario.Itineraries, chance.For("trains"));
    }

    public Strategies Strategies { get; }

    public TickLoop Loop { get; }

    public LineConditions Line { get; }

    public ISignalling Signalling { get; }

    public ActiveDisruptions Active { get; }

    public Calendar Calendar { get; }

    public TrainDraws Draws { get; private set; }

    public Observer[] Observers { get; set; } = [];

    /// <summary>Lent to the train being run, so that looking for causes allocates nothing.</summary>
    public List<Cause> Causes { get; } = [];

    /// <summary>Catches up with a scenario whose network, hazards or rates have been changed.</summary>
    public void Follow(Scenario scenario)
    {
        Active.Reset(Active.All);
        Calendar.SetRates(scenario.Events.Rates, Loop.Clock.Time);
        Draws = new TrainDraws(scenario.Events, scenario.Network, scenario.Itineraries, chance.For("trains"));
    }
}
