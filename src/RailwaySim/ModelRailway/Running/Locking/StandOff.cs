namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>Finds the trains that wait for each other in a circle, which switches set by hand can bring about.</summary>
internal static class StandOff
{
    // Shorter waits pass by themselves, as when a route is drawn again.
    private const long ShortestStandOff = 5 * ModelDriver.TicksASecond;

    public static List<ModelTrain> On(Table table)
    {
        HashSet<ModelTrain> met = [];
        List<ModelTrain> circles = [];
        foreach (ModelTrain first in table.Trains)
        {
            List<ModelTrain> chain = [];
            ModelTrain? train = first;
            while (train is not null && met.Add(train))
            {
                chain.Add(train);
                train = LongAwaitedBy(train, table);
            }

            circles.AddRange(chain.SkipWhile(link => link != train));
        }

        return [.. circles.OrderBy(train => train.Id)];
    }

    private static ModelTrain? LongAwaitedBy(ModelTrain train, Table table) =>
        train.Request.Refusal switch
        {
            _ when !train.Movement.IsStanding || train.Clock.Now - train.Movement.Start <= ShortestStandOff => null,
            null or (Reason.OwnTail, _) => null,

            // At the mouth of a generator it faces the train that is to come out.
            (Reason.EndOfTrack, _) => train
                .Legs[^1].Exit.Links
                .SelectMany(link => table.Locks.HoldersOf(link.Piece))
                .FirstOrDefault(other => other != train),
            (_, var other) => other,
        };
}
