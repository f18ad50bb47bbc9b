using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files.BlocksAndPoints;

/// <summary>The rules on how blocks and points fit together. Each fault is reported at its element's line.</summary>
internal sealed class BlockRules
{
    private readonly Dictionary<string, Element> byId = [];
    private readonly Dictionary<string, Block> signalsIn = [];

    public static void Check(List<Element> elements)
    {
        var rules = new BlockRules();
        foreach (Element element in elements)
        {
            if (!rules.byId.TryAdd(element.Id, element))
            {
                element.Line?.Fault(
                    $"{element.Title} is defined twice; the first is on line {rules.byId[element.Id].Line?.Number}"
                );
            }
        }

        foreach (Element element in rules.byId.Values)
        {
            rules.Check(element);
        }
    }

    private static void Fault(Element element, string rule) => element.Line?.Fault($"{element.Title}: {rule}");

    private void Check(Element element)
    {
        List<string> neighbours = [.. element.Neighbours.OfType<string>()];
        if (neighbours.Find(name => !byId.ContainsKey(name)) is { } unknown)
        {
            Fault(element, $"its neighbour {unknown} is not defined");
        }
        else if (neighbours.Append(element.Id).Distinct().Count() <= neighbours.Count)
        {
            Fault(element, "its neighbours must differ from each other and from itself");
        }
        else if (element is Block block)
        {
            CheckNeighbour(block, isUp: false);
            CheckNeighbour(block, isUp: true);
            CheckSignals(block);
        }
        else
        {
            CheckPoint((TurnoutElement)element);
        }
    }

    private void CheckNeighbour(Block block, bool isUp)
    {
        string way = isUp ? "up" : "down";
        string back = isUp ? "down" : "up";
        switch (block.Beyond(isUp) is { } name ? byId[name] : null)
        {
            case Block other when other.Beyond(!isUp) != block.Id:
                Fault(
                    block,
                    $"its {way} neighbour is {other.Id}, but {other.Id} does not have {block.Id} as its {back} neighbour"
                );
                break;
            case Block other when isUp && other.Track != block.Track:
                Fault(block, $"a block on the plus track cannot be next to one on the minus track, as it is to {other.Id}");
                break;
            case TurnoutElement point when !point.Neighbours.Contains(block.Id):
                Fault(block, $"its {way} neighbour is {point.Id}, but {point.Id} does not have {block.Id} as a neighbour");
                break;
        }
    }

    private void CheckSignals(Block block)
    {
        if (block is { DownSignal: not null, UpSignal: not null } && (block.Down is null) != (block.Up is null))
        {
            Fault(block, "the first or last block of a track can have only one signal");
        }

        foreach (string signal in block.Signals)
        {
            if (!signalsIn.TryAdd(signal, block))
            {
                Fault(block, $"signal {signal} already stands in {signalsIn[signal].Id}");
            }
        }
    }

    private void CheckPoint(TurnoutElement point)
    {
        Block[] blocks = [.. point.Neighbours.Select(name => (Block)byId[name!])];
        bool facesUp = blocks[1].Down == point.Id;
        Block minus = facesUp ? blocks[1] : blocks[0];
        Block plus = facesUp ? blocks[2] : blocks[1];
        if (Array.Find(blocks, block => !block.Neighbours.Contains(point.Id)) is { } unlinked)
        {
            Fault(point, $"its neighbour {unlinked.Id} does not have {point.Id} as a neighbour");
        }
        else if (blocks[0].Up != point.Id || blocks[2].Down != point.Id || minus.Track != Lie.Minus || plus.Track != Lie.Plus)
        {
            Fault(
                point,
                "a point that faces up lists its stem, a minus block and a plus block; "
                    + "one that faces down lists minus, plus, stem"
            );
        }
    }
}
