namespace RailwaySim.Signalling;

/// <summary>A train's request for the next piece of its route. Each train has one, which it uses again and again.</summary>
internal sealed class Request(Authority train)
{
    /// <summary>After so many later trains have had the track that it wants, a train goes before all others.</summary>
    public const int Patience = 4;

    // Copied here because ranking reads them for every request.
    private readonly int priority = train.Itinerary.Service.Priority;
    private readonly int trainIndex = train.TrainIndex;

    public Authority Train { get; } = train;

    public bool IsOpen { get; set; }

    public long Since { get; set; }

    public int PassedOver { get; set; }

    public bool IsDue { get; set; }

    public bool IsInLine { get; set; }

    /// <summary>
    /// Whether it was last refused track that was free, so that it would be granted if it were the train's turn.
    /// </summary>
    public bool AwaitsTurn { get; set; }

    /// <summary>The place that the train was last refused for, if others can take it first.</summary>
    public Place Wanted { get; set; }

    /// <summary>The direction in which it wants a rail.</summary>
    public bool WantsFromA { get; set; }

    /// <summary>The tick after which it lets no more trains overtake; 0 if it has let none.</summary>
    public long YieldsUntil { get; set; }

    /// <summary>The lists that it waits in.</summary>
    public List<List<Request>> Watching { get; } = [];

    /// <summary>The requests that give way to this one.</summary>
    public List<Request> Deferring { get; } = [];

    public bool IsOverdue => PassedOver >= Patience;

    /// <summary>The overdue go first, then the higher priority, then the longer wait.</summary>
    public bool Outranks(Request other)
    {
        if (IsOverdue != other.IsOverdue)
        {
            return IsOverdue;
        }

        return !IsOverdue && priority != other.priority ? priority > other.priority
            : Since != other.Since ? Since < other.Since
            : trainIndex < other.trainIndex;
    }
}
