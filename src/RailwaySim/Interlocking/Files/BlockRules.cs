using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Files;

/// <summary>The rules on how blocks and points fit together. Each fault is reported at its element's line.</summary>
internal static class BlockRules
{
    public static void Check(List<Element> elements)
    {
        (Dictionary<string, Element> byId, Dictionary<string, Block> signals) = ([], []);
        foreach (Element element in elements.Where(element => !byId.TryAdd(element.Id, element)))
        {
            element.Line?.Fault($"{element.Title} is defined twice; the first is on line {byId[element.Id].Line?.Number}");
        }

        foreach (Element element in byId.Values)
        {
            IEnumerable<string> faults = element.Neighbours.OfType<string>().FirstOrDefault(name => !byId.ContainsKey(name)) is { } unknown ? [$"its neighbour {unknown} is not defined"]
                : element.Neighbours.OfType<string>().Append(element.Id).CountBy(name => name).Any(name => name.Value > 1) ? ["its neighbours must differ from each other and from itself"]
                : element is Block block ? FaultsOf(block, byId, signals) : FaultsOf((Turnout)element, byId);
            foreach (string fault in faults)
            {
                element.Line?.Fault($"{element.Title}: {fault}");
            }
        }
    }

    private static IEnumerable<string> FaultsOf(Block block, Dictionary<string, Element> byId, Dictionary<string, Block> signals)
    {
        foreach ((string? name, bool isUp) in ((string?, bool)[])[(block.Down, false), (block.Up, true)])
        {
            Element? neighbour = name is null ? null : byId[name];
            if (neighbour is Block other ? (isUp ? other.Down : other.Up) != block.Id : neighbour?.Neighbours.Contains(block.Id) == false)
            {
                yield return $"its {(isUp ? "up" : "down")} neighbour is {name}, but {name} does not have {block.Id} as {(neighbour is Block ? isUp ? "its down" : "its up" : "a")} neighbour";
            }
            else if (isUp && neighbour is Block { Track: var track } && track != block.Track)
            {
                yield return $"a block on the plus track cannot be next to one on the minus track, as it is to {name}";
            }
        }

        if (block is { DownSignal: not null, UpSignal: not null } && (block.Down is null) != (block.Up is null))
        {
            yield return "the first or last block of a track can have only one signal";
        }

        foreach (string signal in ((string?[])[block.DownSignal, block.UpSignal]).OfType<string>().Where(signal => !signals.TryAdd(signal, block)))
        {
            yield return $"signal {signal} already stands in {signals[signal].Id}";
        }
    }

    private static IEnumerable<string> FaultsOf(Turnout point, Dictionary<string, Element> byId)
    {
        Block[] blocks = [.. point.Neighbours.Select(name => (Block)byId[name!])];
        bool facesUp = blocks[1].Down == point.Id;
        (Block minus, Block plus) = facesUp ? (blocks[1], blocks[2]) : (blocks[0], blocks[1]);
        if (Array.Find(blocks, block => !block.Neighbours.Contains(point.Id)) is { } stranger)
        {
            yield return $"its neighbour {stranger.Id} does not have {point.Id} as a neighbour";
        }
        else if (blocks[0].Up != point.Id || blocks[2].Down != point.Id || minus.Track != Lie.Minus || plus.Track != Lie.Plus)
        {
            yield return "a point that faces up lists its stem, a minus block and a plus block; one that faces down lists minus, plus, stem";
        }
    }
}
