using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// Where very many trains wait to start on one route, the signaller weighs only the first few: the others would get the same
/// answer, at a cost that grows with the square of their number.
/// </summary>
internal sealed class OriginLines : IEqualityComparer<Authority>
{
    private const int Weighed = 6;

    private readonly Dictionary<Authority, List<Request>> lines;

    public OriginLines() => lines = new(this);

    /// <summary>Line by line. Joining in this order gives the same lines again.</summary>
    public IEnumerable<Request> All => lines.Values.OrderBy(line => line[0].Train.TrainIndex).SelectMany(line => line);

    /// <summary>Puts a refused request in its line.</summary>
    public void Join(Request request)
    {
        if (!request.IsInLine)
        {
            request.IsInLine = true;
            (lines.TryGetValue(request.Train, out List<Request>? line) ? line : lines[request.Train] = []).Add(request);
        }
    }

    /// <summary>The train that a new request must wait behind, if its line is long.</summary>
    public Authority? LastBefore(Request request) =>
        !request.IsInLine && lines.Count > 0 && lines.TryGetValue(request.Train, out List<Request>? line) && line.Count >= Weighed
            ? line[^1].Train
            : null;

    /// <returns>The request that now moves up among those that are weighed.</returns>
    public Request? Leave(Request request)
    {
        if (!request.IsInLine)
        {
            return null;
        }

        request.IsInLine = false;
        List<Request> line = lines[request.Train];
        line.Remove(request);
        if (line.Count == 0)
        {
            lines.Remove(request.Train);
        }

        return line.Count >= Weighed ? line[Weighed - 1] : null;
    }

    public bool Equals(Authority? one, Authority? other) =>
        one!.Itinerary.Service.Priority == other!.Itinerary.Service.Priority
        && one.Route.Nodes.AsSpan().SequenceEqual(other.Route.Nodes);

    public int GetHashCode(Authority train)
    {
        int hash = train.Itinerary.Service.Priority;
        foreach (Node node in train.Route.Nodes)
        {
            hash = (31 * hash) + node.Index;
        }

        return hash;
    }
}
