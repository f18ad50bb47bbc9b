using RailwaySim.Signalling.Rules;

namespace RailwaySim.Api;

/// <summary>The rule for who goes first when two trains need the same track. No order can cause a deadlock.</summary>
public sealed class TrainOrder
{
    private TrainOrder(Order order, string name, IDispatchRule? rule)
    {
        Order = order;
        Name = name;
        Rule = rule;
    }

    private TrainOrder(Order order)
        : this(order, OrderWords.Of(order), rule: null) { }

    /// <summary>Keeps a plan, and changes it where that lowers the expected delay. This is the default.</summary>
    public static TrainOrder LookAhead { get; } = new(Order.LookAhead);

    /// <summary>Keeps the order of the first plan, however late a train is.</summary>
    public static TrainOrder Timetable { get; } = new(Order.Timetable);

    /// <summary>Serves trains as they ask, the higher priority first, wherever that is safe.</summary>
    public static TrainOrder FirstCome { get; } = new(Order.FirstCome);

    /// <summary>As <see cref="LookAhead"/>, and a solver improves the plan at the start and after each disturbance.</summary>
    public static TrainOrder Optimal { get; } = new(Order.Optimal);

    /// <summary>The orders that come with RailwaySim, the default first.</summary>
    public static IReadOnlyList<TrainOrder> BuiltIn => [LookAhead, Timetable, FirstCome, Optimal];

    /// <summary>What the command and the reports call it, such as <c>look-ahead</c>.</summary>
    public string Name { get; }

    internal Order Order { get; }

    internal IDispatchRule? Rule { get; }

    /// <summary>The rule as the signaller asks it. Null for an order that is built in.</summary>
    internal Predicate<SafeSwap>? OwnRule => Rule is null ? null : swap => Rule.ShouldSwap(new Contest(swap));

    /// <summary>Starts with the order of the first plan, and changes it where a rule of your own says so.</summary>
    /// <param name="name">What reports call it.</param>
    public static TrainOrder By(IDispatchRule rule, string name = "own-rule")
    {
        ArgumentNullException.ThrowIfNull(rule);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new TrainOrder(Order.Timetable, name, rule);
    }

    /// <summary>The built-in order of a name, in any case. Null if there is none.</summary>
    public static TrainOrder? Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return BuiltIn.FirstOrDefault(order => order.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}
