using RailwaySim;
using RailwaySim.Dispatch;
using RailwaySim.Interlocking;

// The argument is the folder of examples.
string Read(string name) => File.ReadAllText(Path.Join(args[0], name));

foreach (TrainResult train in Traffic.Simulate(Read("crossing.network.txt"), Read("crossing.trains.txt"), seed: 1))
{
    Console.WriteLine($"{train.Name} arrives at {train.Arrival}");
}

foreach (TableRow row in ControlTables.Derive(Read("two-stations.txt")))
{
    Console.WriteLine($"{row.Id} runs from {row.Source} to {row.Destination} with {string.Join(' ', row.Points)}");
}

foreach (Conflict conflict in FreightDispatch.Dispatch(Read("ore-line.network.txt"), Read("ore-line.freight.txt")).Conflicts)
{
    Console.WriteLine($"{conflict.Second} waits {conflict.Delay} at {conflict.WaitsAt} for {conflict.First}");
}
