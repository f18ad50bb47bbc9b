using RailwaySim.Disruptions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Track;

namespace RailwaySim.Formats.Traffic.Events;

/// <summary>Reads Rate and Variation lines. A later Rate line replaces an earlier one of its kind.</summary>
internal sealed class ChanceReader(Network network, EventPlan? before)
{
    public List<EventRate> Rates { get; } = [.. before?.Rates ?? EventRate.Defaults];

    public List<Variation> Variations { get; } = [.. before?.Variations ?? []];

    public void ReadRate(Line line) => ReadRate(line, line[1].Text, line[2]);

    /// <summary>Reads a line such as <c>StationDelay: 0.1 per hour (one in ten hours)</c>.</summary>
    public void ReadRateInWords(Line line)
    {
        line.DropRemark();
        if (!line.HasForm(Forms.RateInWords))
        {
            return;
        }

        if (!line[2].Is("per") || !line[3].Is("hour"))
        {
            line.Fault($"A rate is given per hour, not '{line[2].Text} {line[3].Text}'", Forms.RateInWords.Hint);
        }

        ReadRate(line, line[0].Text.TrimEnd(':'), line[1]);
    }

    public void ReadVariation(Line line) => Variations.AddRange(VariationReader.Read(line, network));

    private void ReadRate(Line line, string kind, Field number)
    {
        double perHour = number.NotNegative("Rate", Limits.EventsPerHour, "an hour");
        bool IsNamed(EventRate rate) => kind.Equals($"{rate.Kind}", StringComparison.OrdinalIgnoreCase);

        if (EventRate.Defaults.FirstOrDefault(IsNamed) is not { } usual)
        {
            line.Fault($"Unknown event type '{kind}'", Suggestion.For(kind, Enum.GetNames<DisruptionKind>()) ?? Forms.Rate.Hint);
            return;
        }

        var rate = new EventRate(
            usual.Kind,
            perHour,
            ReadSpread(line, kind, "lasts", usual.Lasts, field => field.Duration("lasts").Seconds)
        )
        {
            Per = ReadScope(line),
            Stop = ReadSpread(line, kind, "stop", usual.Stop, field => field.Duration("stop").Seconds),
            Factor = ReadSpread(line, kind, "factor", usual.Factor, field => field.Between("factor", 0, 1)),
            RadiusKm = ReadSpread(line, kind, "radius", usual.RadiusKm, field => field.NotNegative("radius")),
            Friction = ReadSpread(line, kind, "friction", usual.Friction, field => field.NotNegative("friction")),
        };
        if (!line.IsFaulty && rate.PerHourOn(network) is > Limits.EventsPerHour and double total)
        {
            line.Fault(
                $"On this network the rate comes to {NumberText.Show(total, "#,0")} events an hour, "
                    + "which is over the limit of 1,000"
            );
        }

        Rates[(int)usual.Kind] = rate;
    }

    private static RateScope ReadScope(Line line)
    {
        Field? per = line.Option("per");
        RateScope scope =
            per?.Is("station") == true ? RateScope.Station
            : per?.Is("100km") == true ? RateScope.HundredKilometres
            : RateScope.Network;
        if (scope == RateScope.Network && per?.Is("network") == false)
        {
            line.Fault($"per must be station, 100km or network, got '{per?.Text}'");
        }

        return scope;
    }

    /// <param name="usual">Empty if this kind of event has no such size.</param>
    private static Spread ReadSpread(Line line, string kind, string key, Spread usual, Func<Field, double> read)
    {
        if (line.Option(key) is not { Range: var (low, high) } field)
        {
            return usual;
        }

        double least = read(low);
        var spread = new Spread(least, line.IsFaulty ? least : read(high));
        if (usual == default || spread.Low > spread.High)
        {
            line.Fault(
                usual == default ? $"{kind} has no {key}" : $"The range {key}={field.Text} must go from the smaller to the larger"
            );
        }

        return spread;
    }
}
