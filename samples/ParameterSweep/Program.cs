using RailwaySim.Api;
using RailwaySim.Units;

// How many blocks does a line need for a train every four minutes? One seed gives each railway the same luck.
var peak = new TimeWindow(ClockTime.At(7, 0), ClockTime.At(8, 0));

foreach (int blocks in (int[])[2, 4, 8, 16])
{
    Scenario scenario = LineWith(blocks);
    CapacityAnalysis capacity = CapacityAnalysis.Run(scenario, new CapacityOptions { Window = peak });
    StudyResult study = new Study(scenario, new StudyOptions { Days = 100, Seed = 1 }).Run();

    Console.WriteLine(
        $"{blocks,2} blocks: {100 * capacity.Occupancy.Share,3:F0} % full, {capacity.Conflicts.Count,2} conflicts, "
            + $"mean delay {study.MeanDelay.Mean.TotalSeconds:F0} s ± {study.MeanDelay.Margin?.TotalSeconds:F0} s"
    );
}

Scenario LineWith(int blocks)
{
    var stock = new StockSpec(Mass.FromTonnes(300), traction: Force.FromKilonewtons(260), braking: Force.FromKilonewtons(270))
    {
        Length = Length.FromMetres(160),
    };
    ScenarioBuilder builder = new ScenarioBuilder()
        .AddStation("Suburb")
        .AddStation("City")
        .AddRail("Suburb", "City", Length.FromKilometres(16), Speed.FromKilometresPerHour(120), tracks: 2, blocks: blocks)
        .AddEvent(EventSpec.Hazard("Door fault", "Suburb", probability: 0.1, hold: TimeSpan.FromMinutes(5)));
    for (ClockTime leaves = peak.Start; leaves < peak.End; leaves += TimeSpan.FromMinutes(4))
    {
        builder.AddTrain(new TrainSpec($"S{leaves}", stock, "Suburb", "City", leaves));
    }

    return builder.Build();
}
