using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Files;

/// <summary>One change to a block-and-point network. The result is written out and read again, so it is checked like any file.</summary>
internal sealed class BlockEditor(BlockFile file)
{
    private readonly Dictionary<string, Element> elements = file.Elements.ToDictionary(element => element.Id);
    private readonly Dictionary<char, decimal> highest = [];

    public BlockFile AddBlock(string after)
    {
        Block before = BlockCalled(after);
        var block = new Block(NewId('b'), before.Id, before.Up, before.Track, null, null);
        Relink(before.Up, before.Id, block.Id);
        return With(before with { Up = block.Id }, block);
    }

    public BlockFile RemoveBlock(string id)
    {
        Block block = BlockCalled(id);
        Relink(block.Down, id, block.Up);
        Relink(block.Up, id, block.Down);
        elements.Remove(id);
        return With();
    }

    /// <summary>A loop with signals both ways on both tracks, and a block on each side that gives its routes somewhere to end.</summary>
    public BlockFile AddLoop(string after)
    {
        Block before = BlockCalled(after);
        (string lead, string minus, string plus, string tail, string opening, string closing) = (NewId('b'), NewId('b'), NewId('b'), NewId('b'), NewId('p'), NewId('p'));
        Block? end = before.Up is null ? new Block(NewId('b'), tail, null, before.Track, NewId('s'), null) : null;
        Relink(before.Up, before.Id, tail);
        return With(
        [
            before with { Up = lead, UpSignal = before.UpSignal ?? NewId('s') },
            new Block(lead, before.Id, opening, before.Track, NewId('s'), null),
            new Turnout(opening, lead, minus, plus),
            new Block(minus, opening, closing, Lie.Minus, NewId('s'), NewId('s')),
            new Block(plus, opening, closing, Lie.Plus, NewId('s'), NewId('s')),
            new Turnout(closing, minus, plus, tail),
            new Block(tail, closing, end?.Id ?? before.Up, before.Track, null, NewId('s')),
            .. end is null ? [] : (Element[])[end],
        ]);
    }

    /// <summary>Takes out the minus track that a block is on, with the point at each of its ends.</summary>
    public BlockFile RemoveLoop(string id)
    {
        Block start = BlockCalled(id) is { Track: Lie.Minus } minus ? minus : throw new InputException($"{id} is on the plus track", hint: "choose a block of the loop's minus track");
        foreach (bool isUp in (bool[])[false, true])
        {
            Block last = start;
            while ((isUp ? last.Up : last.Down) is { } name && elements.GetValueOrDefault(name) is Block next && next != start)
            {
                last = next;
                elements.Remove(name);
            }

            if ((isUp ? last.Up : last.Down) is { } beyond && elements.GetValueOrDefault(beyond) is Turnout point && point.Neighbours.Where(name => name != last.Id).ToList() is [var one, var other])
            {
                Relink(one, point.Id, other);
                Relink(other, point.Id, one);
                elements.Remove(point.Id);
            }
        }

        elements.Remove(id);
        return With();
    }

    public BlockFile ToggleSignal(string id, bool isUp) => BlockCalled(id) is var block && isUp
        ? With(block with { UpSignal = block.UpSignal is null ? NewId('s') : null })
        : With(block with { DownSignal = block.DownSignal is null ? NewId('s') : null });

    private Block BlockCalled(string id) => elements.GetValueOrDefault(id) as Block ?? throw new InputException($"There is no block '{id}'");

    private string NewId(char letter)
    {
        IEnumerable<string?> ids = file.Elements.SelectMany(element => element is Block block ? [block.Id, block.DownSignal, block.UpSignal] : (string?[])[element.Id]);
        decimal last = highest.GetValueOrDefault(letter, ids.Where(id => id?[0] == letter && id.Length < 25).Select(id => decimal.Parse(id.AsSpan(1), CultureInfo.InvariantCulture)).DefaultIfEmpty().Max());
        return $"{letter}{highest[letter] = last + 1}";
    }

    private void Relink(string? id, string old, string? replacement)
    {
        string? Swap(string? name) => name == old ? replacement : name;
        if (id is not null)
        {
            elements[id] = elements[id] switch
            {
                Turnout point => point with { First = Swap(point.First) ?? "NA", Second = Swap(point.Second) ?? "NA", Third = Swap(point.Third) ?? "NA" },
                var block => (Block)block with { Down = Swap(block.Neighbours[0]), Up = Swap(block.Neighbours[1]) },
            };
        }
    }

    private BlockFile With(params Element[] changed)
    {
        Array.ForEach(changed, element => elements[element.Id] = element);
        return BlockFile.Read(new SourceText(file.Name, BlockFile.Write(elements.Values)));
    }
}
