namespace RailwaySim.Solving.Insertion;

/// <summary>One way for the train that is being planned to get as far as an operation.</summary>
internal struct SearchLabel
{
    public const int None = -1;

    public int Operation;
    public long Time;
    public PlaceList Places;

    /// <summary>The label of the operation before, or None at the start of the window.</summary>
    public int Parent;

    public int Depth;

    /// <summary>The latest of the pushes that the train has given others on its way here, or None.</summary>
    public int LastPush;

    /// <summary>The latest time, as the graph has it now, of any event that the train has followed on its way here.</summary>
    public long LatestLeaderEnd;

    /// <summary>A lower bound on what the way here adds to the cost of the solution.</summary>
    public double Cost;

    /// <summary>The same at the search's prices, which decide what is tried first.</summary>
    public double Price;

    /// <summary>Whether the next later places are still to be offered. They cannot be cheaper, so they wait their turn.</summary>
    public bool OwesLaterPlaces;

    /// <summary>The label of the same operation that was expanded before this one, or None.</summary>
    public int ExpandedBefore;
}
