using RailwaySim.Api;
using RailwaySim.Formats.Text;
using RailwaySim.Osm;
using RailwaySim.Units;

// These are the short examples of the manual. Run it in a copy of the folder of examples, into which it writes a diagram.

// Load a scenario, run it, and read the result.
Scenario valley = Scenario.FromFiles("valley.network.txt", "valley.timetable.txt");
RunResult day = new Simulation(valley, new RunOptions { Seed = 7 }).RunToEnd();

foreach (TrainStop stop in day.Trains["Hill1"].Stops)
{
    Console.WriteLine($"{stop.Node}: due {stop.DueArrival}, arrived {stop.Arrival}, left {stop.Departure}");
}

OutputFile.Write("day.svg", writer => day.WriteDiagram(writer, line: ["Harbour", "Lakeside"]));

// Report faults.
try
{
    Scenario.FromText("Node West\nNode East\nRail West Eats 12 100", "");
}
catch (InputException refused)
{
    foreach (Diagnostic fault in refused.Faults)
    {
        Console.WriteLine($"{fault.File}, line {fault.Line}: {fault.Message}; {fault.Hint}");
    }
}

// Allow a text to name stock files.
string network = File.ReadAllText("crossing.network.txt");
string trains = "Railcar 1 0 1 1 West East 09h00 0s stock=railcar.yaml";
Scenario withStock = Scenario.FromText(network, trains, new ScenarioOptions { StockFiles = StockFiles.In(".") });
Console.WriteLine($"It was read from {withStock.InputNames.Count} inputs");

// Step, watch and change a run.
var simulation = new Simulation(valley);
simulation.WaitBegan += (_, wait) => Console.WriteLine($"{wait.Start}: {wait}");

simulation.RunUntil(ClockTime.At(16, 0));
simulation.AddEvent(EventSpec.SignalFailure("Millbrook", stop: TimeSpan.FromMinutes(7), simulation.Now, ClockTime.At(16, 10)));

while (simulation.Trains["Local1"].Status != JourneyStatus.Arrived && simulation.Step()) { }

simulation.SetSpeedLimit("Brackley", "Oakhurst", Speed.FromKilometresPerHour(80));
simulation.RunToEnd().WriteSummary(Console.Out);

// Run a study.
using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
var progress = new Progress<double>(share => Console.Error.Write($"\r{share:P0}"));
var study = new Study(valley, new StudyOptions { Days = 50, Seed = 1 });

StudyResult findings = study.Run(progress: progress, cancellationToken: patience.Token);
Console.WriteLine($"{100 * findings.Punctuality.Mean:F0} % are punctual, and the bottleneck is {findings.Bottlenecks[0].Place}");

// Analyse capacity, and search for a slot.
CapacityAnalysis capacity = CapacityAnalysis.Run(valley, new CapacityOptions { Line = ["Ashford", "Lakeside"] });
Console.WriteLine($"{capacity.Conflicts.Count} conflicts, and the line is {100 * capacity.Occupancy.Share:F0} % full");

SlotResult slots = new SlotSearch(valley, InputText.FromFile("valley.extra.txt")).Run();
foreach (Slot slot in slots.Slots)
{
    Console.WriteLine($"{slot.Train} can leave at {slot.Departure} and arrive at {slot.Arrival}");
}

// Import a map and a timetable.
TrackData track = OpenStreetMap.FromFile("tramway.osm");
GtfsImport import = GtfsImport.FromPath("tramway-feed", new GtfsOptions { Track = track });
Scenario trams = import.ToScenario();
Console.WriteLine(import.Summary[0]);
Console.WriteLine($"{new Simulation(trams).RunToEnd().Trains.Count(tram => tram.Arrival is not null)} trams arrive");

// Derive a control table, and prove it.
InterlockingTable table = InterlockingTable.Derive(InputText.FromFile("junction.network.txt"));
TableProof proof = table.Prove();
Console.WriteLine($"{table.Routes.Count} routes: {proof.Outcome}");
