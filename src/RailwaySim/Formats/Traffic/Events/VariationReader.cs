using RailwaySim.Disruptions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic.Events;

/// <summary>Reads a Variation line.</summary>
internal static class VariationReader
{
    public const double MostPercent = 1000;
    public const double MostScale = 100;

    /// <returns>One variation for each station that the line lists, or just one.</returns>
    public static List<Variation> Read(Line line, Network network)
    {
        Varied[] named = [.. Enum.GetValues<Varied>().Where(varied => line[1].Is($"{varied}"))];
        if (named is not [var varied])
        {
            line.Fault($"A Variation is of departure or dwell, running, incident, scale or days, not '{line[1].Text}'");
            return [];
        }

        RefuseOptions(line, varied);
        var variation = new Variation(varied, ReadSize(line[2], varied))
        {
            Share = line.Option("share")?.Between("share", 0, 1) ?? 1,
            Tail = line.Option("tail")?.Between("tail", DelayDistribution.LightestTail, DelayDistribution.HeaviestTail),
            Kind = line.Option("kind")?.Name("kind"),
            Spacing = line.Option("spacing") is { } spacing ? ReadSpacing(spacing) : null,
            Hours = line.Option("hours") is { } hours ? ReadHours(hours) : null,
            Stretch = ReadStretch(line, network),
        };
        if (line.Option("at") is not { } stations)
        {
            return [variation];
        }

        if (Array.TrueForAll(stations.Items, name => name.Length == 0))
        {
            line.Fault("at= needs the name of a station, or several with commas between");
        }

        return
        [
            .. from name in stations.Items.Distinct()
            where name.Length > 0 && !line.IsFaulty
            select variation with
            {
                Station = network.Find(line, name, Forms.Variation.Keyword)?.Name,
            },
        ];
    }

    private static void RefuseOptions(Line line, Varied varied)
    {
        string[] unfit = varied switch
        {
            Varied.Days => Forms.Variation.Options,
            Varied.Scale => ["share", "tail"],
            Varied.Running => ["at"],
            _ => [],
        };
        if (Array.Find(unfit, key => line.Option(key) is not null) is { } given)
        {
            line.Fault($"Variation {line[1].Text} has no {given}=", varied == Varied.Running ? "use between=A,B" : null);
        }
        else if (((string[])["at", "between", "from"]).Count(key => line.Option(key) is not null) > 1)
        {
            line.Fault("A Variation has one place: at=, between=, or from= with to=");
        }
    }

    private static double ReadSize(Field size, Varied varied) =>
        varied switch
        {
            Varied.Running => Percent(size, "The extra running time", MostPercent),
            Varied.Days => Percent(size, "The spread between days", 100),
            Varied.Scale => size.NotNegative("The scale", MostScale),
            _ => size.Duration("The mean").Seconds,
        };

    private static double Percent(Field size, string what, double most)
    {
        if (!size.Text.EndsWith('%'))
        {
            size.Line.Fault($"{what} is a percentage, got '{size.Text}'", "write it as 5%, with no blank");
            return 0;
        }

        return new Field(size.Line, size.Text[..^1]).NotNegative(what, most, "%") / 100;
    }

    private static Spread ReadSpacing(Field field)
    {
        (Field low, Field high) = field.Range;
        double least = low.NotNegative("spacing");
        var spacing = new Spread(least, field.Line.IsFaulty ? least : high.NotNegative("spacing"));
        if (spacing.Low >= spacing.High && !field.Line.IsFaulty)
        {
            field.Line.Fault($"spacing must be a range of kilometres, got '{field.Text}'", "write spacing=0-2.5");
        }

        return spacing;
    }

    private static Hours? ReadHours(Field field)
    {
        static SimTime? TimeOf(Field end) =>
            end.Is("24h00") || end.Is("24:00") ? SimTime.Zero
            : end.Text.Contains('+', StringComparison.Ordinal) ? null
            : TimeText.ParseTimeOfDay(end.Text);

        (Field from, Field to) = field.Range;
        if (from.Text != to.Text && TimeOf(from) is { } start && TimeOf(to) is { } end)
        {
            return new Hours(start, end);
        }

        field.Line.Fault($"hours must be two different times of day, got '{field.Text}'", "write hours=07h00-09h30");
        return null;
    }

    private static LineStretch? ReadStretch(Line line, Network network)
    {
        string[]? between = line.Option("between")?.Items;
        string[] ends = between ?? [.. new[] { line.Option("from")?.Text, line.Option("to")?.Text }.OfType<string>()];
        if (line.IsFaulty || (between is null && ends.Length == 0))
        {
            return null;
        }

        if (ends.Length != 2)
        {
            line.Fault("A stretch has two ends", "write between=A,B for both directions, or from=A to=B for one");
            return null;
        }

        Node? from = network.Find(line, ends[0], Forms.Variation.Keyword);
        Node? to = network.Find(line, ends[1], Forms.Variation.Keyword);
        if (from is null || to is null)
        {
            return null;
        }

        var stretch = new LineStretch(from.Name, to.Name, IsBothWays: between is not null);
        if (VariationTable.DirectedRailsOf(stretch, network).Count == 0)
        {
            line.Fault($"No track leads from '{from}' to '{to}' (referenced in Variation definition)");
        }

        return stretch;
    }
}
