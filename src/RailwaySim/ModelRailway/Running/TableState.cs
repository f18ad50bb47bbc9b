using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// All that a table has come to between two ticks. With its layout, it goes on exactly as the table would have. Pieces and
/// their ends go by index.
/// </summary>
internal sealed record TableState(
    Tick Tick,
    TableCounts Tally,
    ulong Chance,
    int[] Switches,
    int[] RedSemaphores,
    List<GeneratorState> Generators,
    List<ModelTrainState> Trains
)
{
    public static TableState Of(Table table) =>
        new(
            table.Clock.Now,
            table.Counts,
            table.Switches.ChanceState,
            [.. table.Switches.Settings],
            [.. table.RedSemaphores.Select(semaphore => semaphore.Index).Order()],
            table.Generators.ConvertAll(generator => generator.State),
            table.Trains.ConvertAll(train => ModelTrainState.Of(train, table.Signalling))
        );

    public Table Resume(Layout layout)
    {
        var table = new Table(layout, seed: 0, start: Tick);
        table.Switches.ChanceState = Chance;
        Switches.CopyTo(table.Switches.Settings, 0);
        table.RedSemaphores.UnionWith(RedSemaphores.Select(index => layout.Pieces[index]));
        foreach ((Generator generator, GeneratorState state) in table.Generators.Zip(Generators))
        {
            generator.State = state;
        }

        // All trains must be there before any can wait for another.
        Trains.ForEach(train => train.PutOn(table));
        Trains.ForEach(train => train.Request?.Restore(table.Find(train.Id)!, table));
        table.Counts = Tally;
        return table;
    }
}

internal sealed record ModelTrainState(
    int Id,
    List<Car> Cars,
    int CarsLost,
    Orders Orders,
    long FirstLegAt,
    int[] Legs,
    long End,
    Movement Movement,
    Tick DecideAt,
    Tick RemindAt,
    List<RouteState> Routes,
    RequestState? Request = null
)
{
    public static ModelTrainState Of(ModelTrain train, LockSignalling signalling) =>
        new(
            train.Id,
            [.. train.Rake.Cars],
            train.CarsLost,
            train.Orders,
            train.Legs[0].Start.Nanometres,
            [.. train.Legs.Select(leg => leg.Entry.Index)],
            train.AuthorityEnd.Nanometres,
            train.Movement,
            train.DecideAt,
            train.RemindAt,
            [
                .. train.Routes
                    .Select(own => new RouteState(own.Key.Index, own.Value.Route.Index, own.Value.DrawnAt))
                    .OrderBy(own => own.Exit),
            ],
            RequestState.Of(train.Request, signalling)
        );

    public void PutOn(Table table)
    {
        List<Leg> legs = [];
        foreach (int entry in Legs)
        {
            legs.Add(new Leg(table.Layout.EndAt(entry), legs.Count == 0 ? new Position(FirstLegAt) : legs[^1].End));
        }

        ModelTrain train = table.Add(new Rake(Cars), legs, Movement.Position, Orders, Id);
        train.AuthorityEnd = new Position(End);
        Routes.ForEach(own =>
            train.Routes[table.Layout.EndAt(own.Exit)] = new OwnRoute(table.Layout.EndAt(own.Route), own.DrawnAt)
        );
        train.Restore(Movement, DecideAt, RemindAt, CarsLost);
    }
}

internal sealed record RouteState(int Exit, int Route, Tick? DrawnAt = null);

/// <summary>An open request.</summary>
internal sealed record RequestState(Tick Since, bool IsDue, Reason? Reason = null, int? Other = null)
{
    public static RequestState? Of(LockRequest request, LockSignalling signalling) =>
        request.IsOpen
            ? new RequestState(request.Since, signalling.IsDue(request), request.Refusal?.Reason, request.Refusal?.Other?.Id)
            : null;

    public void Restore(ModelTrain train, Table table)
    {
        train.Request.IsOpen = true;
        train.Request.Since = Since;
        table.Signalling.SetRefusal(
            train.Request,
            Reason is { } reason ? new Refusal(reason, Other is { } id ? table.Find(id) : null) : null
        );
        if (IsDue)
        {
            table.Signalling.Remind(train);
        }
    }
}
