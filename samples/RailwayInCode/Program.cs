using RailwaySim.Api;
using RailwaySim.Units;

var railcar = new StockSpec(Mass.FromTonnes(200), traction: Force.FromKilonewtons(160), braking: Force.FromKilonewtons(170));
Speed limit = Speed.FromKilometresPerHour(100);

//  West ------ Loop ---- East      single track, with room for two trains at Loop
Scenario scenario = new ScenarioBuilder()
    .AddStation("West")
    .AddStation("Loop", platforms: 2)
    .AddStation("East")
    .AddRail("West", "Loop", Length.FromKilometres(12), limit)
    .AddRail("Loop", "East", Length.FromKilometres(8), limit)
    .AddTrain(new TrainSpec("Up", railcar, "West", "East", ClockTime.At(9, 0)).CallingAt("Loop"))
    .AddTrain(new TrainSpec("Down", railcar, "East", "West", ClockTime.At(9, 0)).CallingAt("Loop"))
    .Build();

RunResult result = new Simulation(scenario).RunToEnd();

foreach (TrainRun train in result.Trains)
{
    Console.WriteLine($"{train.Name} arrives at {train.Arrival}, {train.Delay?.TotalSeconds} s late");
    foreach (TrainWait wait in train.Waits)
    {
        Console.WriteLine($"  {wait.Start} to {wait.End}: {wait}");
    }
}
