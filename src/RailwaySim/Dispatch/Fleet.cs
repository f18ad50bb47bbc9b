using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Dispatch;

/// <summary>One vehicle, or several taken together.</summary>
internal readonly record struct Vehicles(double Kilowatts, double Tonnes, double Metres)
{
    public static Vehicles operator +(Vehicles one, Vehicles other) =>
        new(one.Kilowatts + other.Kilowatts, one.Tonnes + other.Tonnes, one.Metres + other.Metres);

    public static Vehicles operator *(int count, Vehicles each) =>
        new(count * each.Kilowatts, count * each.Tonnes, count * each.Metres);
}

/// <summary>The locomotives and wagons that a freight file defines.</summary>
internal sealed class Fleet
{
    public static readonly LineForm Locomotive = new("Locomotive ID POWER_KW MASS_T [length=M]");
    public static readonly LineForm Wagon = new("Wagon ID TARE_T [load=T] [length=M]");

    private const int MostOfAKind = 10_000;
    private const double LongestVehicleMetres = 10_000;

    private readonly Dictionary<(LineForm Kind, string Id), Vehicles> stock = [];

    /// <returns>Whether the line defines a vehicle, well or badly.</returns>
    public bool TryRead(Line line)
    {
        LineForm? kind = Array.Find([Locomotive, Wagon], form => line.Is(form.Keyword));
        if (kind is null)
        {
            return false;
        }

        if (!line.HasForm(kind))
        {
            return true;
        }

        double metres = line.Option("length")?.NotNegative("length", LongestVehicleMetres, "m") ?? 0;
        Vehicles vehicle =
            kind == Locomotive
                ? new(line[2].Positive("Power"), line[3].Positive("Mass"), metres)
                : new(0, line[2].Positive("Tare") + (line.Option("load")?.NotNegative("load") ?? 0), metres);
        if (!stock.TryAdd((kind, line[1].Name("The id")), vehicle))
        {
            line.Fault($"{kind.Keyword} '{line[1].Text}' is defined twice");
        }

        return true;
    }

    /// <summary>Adds up the vehicles that an option of a train's line lists, such as <c>wagons=ore*20,van</c>.</summary>
    public Vehicles Gather(Line line, string option, LineForm kind)
    {
        Vehicles all = default;
        foreach (string item in line.Option(option)?.Items.Where(item => item.Length > 0) ?? [])
        {
            (string id, int count) = stock.ContainsKey((kind, item)) ? (item, 1) : Split(item);
            if (!stock.TryGetValue((kind, id), out Vehicles vehicle))
            {
                line.Fault($"Unknown {NounOf(kind)} '{id}'", HintFor(id, kind));
            }
            else if (count is < 1 or > MostOfAKind)
            {
                line.Fault($"The count in '{item}' must be a whole number from 1 to 10,000");
            }

            all += count * vehicle;
        }

        return all;
    }

    private static string NounOf(LineForm kind) => kind == Wagon ? "wagon" : "locomotive";

    /// <returns>A count of 0 if it is no number.</returns>
    private static (string Id, int Count) Split(string item)
    {
        int star = item.LastIndexOfAny(['*', '×']);
        if (star < 0)
        {
            return (item, 1);
        }

        bool isNumber = int.TryParse(item.AsSpan(star + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int count);
        return (item[..star], isNumber ? count : 0);
    }

    private string HintFor(string id, LineForm kind)
    {
        LineForm other = kind == Wagon ? Locomotive : Wagon;
        return stock.ContainsKey((other, id))
            ? $"'{id}' is a {NounOf(other)}"
            : Suggestion.For(id, stock.Keys.Where(known => known.Kind == kind).Select(known => known.Id))
                ?? $"write many as ID*20, and define each; {kind.Hint}";
    }
}
