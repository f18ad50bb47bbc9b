using RailwaySim.Solving.Graph;

namespace RailwaySim.Solving.Insertion;

/// <summary>
/// Gives a lower bound on what it costs to delay an event. A train makes up a delay wherever it would have waited anyway, so
/// each event has a latest time that costs nothing. Past that, the later operation that has the least slack is charged.
/// </summary>
internal sealed class DelayCosts(FineProblem problem, PrecedenceGraph graph)
{
    private readonly RouteEvent[] events = graph.Events;
    private readonly EventSlack[] slacks = new EventSlack[graph.Events.Length];
    private long version = 1;

    /// <summary>Must be called whenever the graph has changed.</summary>
    public void Forget() => version++;

    /// <returns>Infinity if the delay is sure to break a deadline.</returns>
    public double Of(int operation, long time)
    {
        ref EventSlack slack = ref slacks[operation];
        if (slack.Version != version)
        {
            FindSlack(operation);
        }

        if (time <= slack.FreeUntil)
        {
            return 0;
        }

        long then = time + slack.TimeToTightest;
        return then > problem.Operations[slack.Tightest].Latest || time > problem.Operations[operation].Latest
            ? double.PositiveInfinity
            : problem.CostOf(slack.Tightest, then) - problem.CostOf(slack.Tightest, events[slack.Tightest].Time);
    }

    private void FindSlack(int first)
    {
        int sink = problem.SinkOf(problem.Operations[first].Train);
        int operation = first;
        while (operation != sink && slacks[operation].Version != version)
        {
            operation = events[operation].Next;
        }

        if (operation == sink)
        {
            slacks[sink] = new EventSlack(version, FineProblem.Forever, sink, 0);
        }

        EventSlack slack = slacks[operation];
        while (operation != first)
        {
            operation = events[operation].Previous;
            long duration = events[operation].Duration;
            slack = new EventSlack(version, slack.FreeUntil - duration, slack.Tightest, slack.TimeToTightest + duration);

            // Every exit has the horizon for a deadline, and so rules out a delay for ever.
            bool mayBind = events[operation].IsTimed || events[operation].Next == sink;
            if (mayBind && FreeUntil(operation) is var own && own < slack.FreeUntil)
            {
                slack = new EventSlack(version, own, operation, 0);
            }

            slacks[operation] = slack;
        }
    }

    /// <summary>The last tick at which an operation itself may begin and costs no more than now.</summary>
    private long FreeUntil(int operation)
    {
        long now = events[operation].Time >> problem.Shift;
        long last = problem.Operations[operation].Latest >> problem.Shift;
        foreach (CostTerm term in problem.Operations[operation].Costs)
        {
            if (term.Increment > 0 && now < term.Threshold)
            {
                last = Math.Min(last, term.Threshold - 1);
            }
            else if (term.Coefficient > 0)
            {
                last = Math.Min(last, Math.Max(now, term.Threshold));
            }
        }

        return ((last + 1) << problem.Shift) - 1;
    }

    private readonly record struct EventSlack(long Version, long FreeUntil, int Tightest, long TimeToTightest);
}
