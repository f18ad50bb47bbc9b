namespace RailwaySim.Signalling;

// Mementos. They name trains by index, so that they can be put back into another run.

internal sealed record SignallingState(
    List<OccupantState> Occupants,
    List<RequestState> Requests,
    List<int> InLine,
    List<MoveState> Order
);

internal sealed record AuthorityState(Authority.Reach Reach, List<HeldClaim> Claims, int Refuge);

internal readonly record struct HeldClaim(Claim Claim, long FreedAt);

internal readonly record struct OccupantState(int Train, Claim Claim);

internal readonly record struct MoveState(int Train, int Node, bool IsToLayBy);

internal sealed record RequestState(
    int Train,
    long Since,
    int PassedOver,
    bool IsDue,
    bool AwaitsTurn,
    Place Wanted,
    bool WantsFromA,
    long YieldsUntil,
    List<Place> Watches,
    List<int> Deferring
);

internal sealed record ObstructionState(WaitReason Reason, Place Place, int? Other)
{
    public static ObstructionState? Of(Obstruction? obstruction) =>
        obstruction is var (reason, place, other) ? new(reason, place, other?.TrainIndex) : null;

    public Obstruction Among(IReadOnlyList<Authority> trains) => new(Reason, Place, Other is { } index ? trains[index] : null);
}
