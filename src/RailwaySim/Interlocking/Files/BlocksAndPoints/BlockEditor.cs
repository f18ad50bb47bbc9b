using System.Globalization;
using System.Numerics;
using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files.BlocksAndPoints;

/// <summary>
/// One change to a block-and-point network. The result is written out and read again, so it is checked like any file.
/// </summary>
internal sealed class BlockEditor(BlockFile file)
{
    private readonly Dictionary<string, Element> elements = file.Elements.ToDictionary(element => element.Id);

    // The highest number in use after each of b, p and s. Ids may have any number of digits.
    private readonly Dictionary<char, BigInteger> highest = file.Elements
        .SelectMany(element => element is Block block ? block.Signals.Append(block.Id) : [element.Id])
        .GroupBy(id => id[0], id => BigInteger.Parse(id.AsSpan(1), CultureInfo.InvariantCulture))
        .ToDictionary(numbers => numbers.Key, numbers => numbers.Max());

    public BlockFile AddBlock(string after)
    {
        Block before = BlockCalled(after);
        var block = new Block(NewId('b'), before.Id, before.Up, before.Track, null, null);
        Relink(before.Up, before.Id, block.Id);
        Put(before with { Up = block.Id }, block);
        return Result();
    }

    public BlockFile RemoveBlock(string id)
    {
        Block block = BlockCalled(id);
        RemoveBetween(block, block.Down, block.Up);
        return Result();
    }

    /// <summary>
    /// A loop with signals both ways on both tracks, and a block on each side that gives its routes somewhere to end.
    /// </summary>
    public BlockFile AddLoop(string after)
    {
        Block before = BlockCalled(after);
        string lead = NewId('b');
        string minus = NewId('b');
        string plus = NewId('b');
        string tail = NewId('b');
        string opening = NewId('p');
        string closing = NewId('p');
        string beyond = before.Up ?? NewId('b');
        if (before.Up is null)
        {
            Put(new Block(beyond, tail, null, before.Track, NewId('s'), null));
        }

        Relink(before.Up, before.Id, tail);
        Put(
            before with
            {
                Up = lead,
                UpSignal = before.UpSignal ?? NewId('s'),
            },
            new Block(lead, before.Id, opening, before.Track, NewId('s'), null),
            new TurnoutElement(opening, lead, minus, plus),
            new Block(minus, opening, closing, Lie.Minus, NewId('s'), NewId('s')),
            new Block(plus, opening, closing, Lie.Plus, NewId('s'), NewId('s')),
            new TurnoutElement(closing, minus, plus, tail),
            new Block(tail, closing, beyond, before.Track, null, NewId('s'))
        );
        return Result();
    }

    /// <summary>Takes out the minus track that a block is on, with the point at each of its ends.</summary>
    public BlockFile RemoveLoop(string id)
    {
        Block start = BlockCalled(id);
        if (start.Track == Lie.Plus)
        {
            throw new InputException($"{id} is on the plus track", hint: "choose a block of the loop's minus track");
        }

        elements.Remove(id);
        RemoveTrackBeyond(start, isUp: false);
        RemoveTrackBeyond(start, isUp: true);
        return Result();
    }

    public BlockFile ToggleSignal(string id, bool isUp)
    {
        Block block = BlockCalled(id);
        string? Toggled(string? signal) => signal is null ? NewId('s') : null;
        Put(isUp ? block with { UpSignal = Toggled(block.UpSignal) } : block with { DownSignal = Toggled(block.DownSignal) });
        return Result();
    }

    private Element? Find(string? id) => id is null ? null : elements.GetValueOrDefault(id);

    private Block BlockCalled(string id) => Find(id) as Block ?? throw new InputException($"There is no block '{id}'");

    private string NewId(char letter)
    {
        highest[letter] = highest.GetValueOrDefault(letter) + 1;
        return $"{letter}{highest[letter]}";
    }

    private void RemoveTrackBeyond(Block last, bool isUp)
    {
        while (Find(last.Beyond(isUp)) is Block next)
        {
            elements.Remove(next.Id);
            last = next;
        }

        if (
            Find(last.Beyond(isUp)) is TurnoutElement point
            && point.Neighbours.Where(name => name != last.Id).ToList() is [var one, var other]
        )
        {
            RemoveBetween(point, one, other);
        }
    }

    /// <summary>Takes an element out, and joins two of its neighbours.</summary>
    private void RemoveBetween(Element gone, string? one, string? other)
    {
        Relink(one, gone.Id, other);
        Relink(other, gone.Id, one);
        elements.Remove(gone.Id);
    }

    private void Relink(string? id, string old, string? replacement)
    {
        if (Find(id) is { } element)
        {
            Put(element.Relinked(old, replacement));
        }
    }

    private void Put(params Element[] changed) => Array.ForEach(changed, element => elements[element.Id] = element);

    private BlockFile Result() => BlockFile.Read(new SourceText(file.Name, BlockFile.Write(elements.Values)));
}
