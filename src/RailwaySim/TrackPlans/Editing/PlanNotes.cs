using RailwaySim.Formats.Text;

namespace RailwaySim.TrackPlans.Editing;

/// <summary>What an import assumed or left out, with the ids of the things concerned, so that a user can mend them.</summary>
internal sealed class PlanNotes
{
    private const int MostItemsInBrief = 5;
    private const int LineWidth = 120;

    private readonly OrderedDictionary<string, List<string>> items = [];

    /// <summary>One line for each note, with its first few items.</summary>
    public IEnumerable<string> InBrief =>
        Notes.Select(note =>
            note.Items.Count == 0
                ? note.Heading
                : $"{note.Heading} {string.Join(", ", note.Items.Take(MostItemsInBrief))}"
                    + (note.Items.Count > MostItemsInBrief ? ", …" : "")
        );

    /// <summary>Each note, and all its items on indented lines below it.</summary>
    public IEnumerable<string> InFull => Notes.SelectMany(note => Wrapped(note.Items).Prepend(note.Heading));

    private IEnumerable<(string Heading, List<string> Items)> Notes =>
        from note in items
        let distinct = note.Value.Distinct().ToList()
        select (distinct.Count == 0 ? note.Key : $"{note.Key} ({NumberText.Show(distinct.Count, "#,0")}):", distinct);

    public bool IsEmpty => items.Count == 0;

    public void Add(string note) => items.TryAdd(note, []);

    public void Add(string note, string item)
    {
        Add(note);
        items[note].Add(item);
    }

    public void AddAll(PlanNotes others)
    {
        foreach ((string note, List<string> all) in others.items)
        {
            Add(note);
            items[note].AddRange(all);
        }
    }

    private static IEnumerable<string> Wrapped(List<string> all)
    {
        string line = "";
        foreach (string item in all)
        {
            if (line.Length > 0 && line.Length + item.Length > LineWidth)
            {
                yield return $"  {line},";
                line = "";
            }

            line += line.Length > 0 ? $", {item}" : item;
        }

        if (line.Length > 0)
        {
            yield return $"  {line}";
        }
    }
}
