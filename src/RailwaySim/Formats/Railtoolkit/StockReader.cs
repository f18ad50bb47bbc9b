using RailwaySim.Formats.Text;
using RailwaySim.Motion;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>
/// Reads the first train of a railtoolkit rolling-stock file, and sums its vehicles by the model of TrainRuns.jl.
/// </summary>
internal static class StockReader
{
    // Air resistance is given at 100 km/h, and is reckoned with a head wind of 15 km/h.
    private const double ReferenceSpeed = 100 / 3.6;
    private const double HeadWind = 15 / 3.6;
    private const double NewtonsPerTonneAndPermille = StockDynamics.Gravity;

    private static readonly string[] OptionalKeys =
    [
        "load_limit",
        "mass_traction",
        "speed_limit",
        "rotation_mass",
        "base_resistance",
        "rolling_resistance",
        "air_resistance",
        "a_braking",
        "tractive_effort",
    ];

    private static readonly string[] Types = ["traction unit", "multiple unit", "passenger", "freight"];

    public static RollingStock Read(SourceText source)
    {
        var faults = new FaultList();
        YamlNode root = YamlNode.Parse(source, faults);
        if (root["paths"] is not null && root["vehicles"] is null)
        {
            throw new InputException(
                "This is a running path, not rolling stock",
                source.Name,
                "the stock file comes first, then the path"
            );
        }

        Dictionary<string, YamlNode> sheets = [];
        foreach (YamlNode sheet in root.RequireItems("vehicles"))
        {
            if (sheet.Require("id")?.Field.Text is { } id && !sheets.TryAdd(id, sheet))
            {
                sheet.Fault($"Vehicle '{id}' already exists");
            }
        }

        faults.ThrowIfAny();

        // A file with one vehicle and no train means that vehicle alone.
        YamlNode? train =
            root["trains"] is null && sheets.Count == 1 ? sheets.Values.First() : root.RequireItems("trains").FirstOrDefault();
        List<YamlNode> formation =
            train is null ? []
            : root["trains"] is null ? [train["id"]!]
            : train.RequireItems("formation");
        List<(Vehicle Vehicle, int Count)> vehicles =
        [
            .. formation
                .GroupBy(id => id.Field.Text)
                .Where(ids => Exists(ids.First(), sheets))
                .Select(ids => (ReadVehicle(sheets[ids.Key]), ids.Count())),
        ];
        if (faults.Count == 0 && !vehicles.Exists(kind => kind.Vehicle.IsPowered))
        {
            train!.Fault("The train has no traction unit or multiple unit to pull it");
        }

        if (vehicles.Sum(kind => kind.Vehicle.Metres * kind.Count) > 1000 * Limits.RailKilometres)
        {
            train!.Fault("Train length is over the limit of 10,000 km");
        }

        faults.ThrowIfAny();
        return Assemble((train!["name"] ?? train["id"])?.Field.Text ?? "Train", vehicles);
    }

    private static bool Exists(YamlNode id, Dictionary<string, YamlNode> sheets)
    {
        if (!sheets.ContainsKey(id.Field.Text))
        {
            id.Fault($"Vehicle '{id.Field.Text}' not found in this file", Suggestion.For(id.Field.Text, sheets.Keys));
        }

        return sheets.ContainsKey(id.Field.Text);
    }

    private static Vehicle ReadVehicle(YamlNode sheet)
    {
        sheet.RefuseMisspelt(OptionalKeys);
        YamlNode? type = sheet.Require("vehicle_type");
        int kind = type is null ? 0 : Array.FindIndex(Types, type.Field.Is);
        if (kind < 0)
        {
            type!.Fault(
                $"Unknown vehicle_type '{type.Field.Text}'",
                Suggestion.For(type.Field.Text, Types) ?? $"it is one of: {string.Join(", ", Types)}"
            );
        }

        double Optional(string key, double otherwise) => sheet[key]?.Field.NotNegative(key) ?? otherwise;
        double tonnes = sheet.Require("mass")?.Field.Positive("mass") ?? 1;
        double driven = Math.Min(tonnes, sheet["mass_traction"]?.Field.Positive("mass_traction") ?? tonnes);
        return new Vehicle
        {
            IsPowered = kind is 0 or 1,
            CarriesPassengers = kind is 1 or 2,
            Metres = sheet.Require("length")?.Field.Positive("length") ?? 1,
            Tonnes = tonnes,
            LoadedTonnes = tonnes + Optional("load_limit", 0),
            DrivenTonnes = driven,
            TopSpeed = sheet["speed_limit"]?.Field.Positive("speed_limit") / 3.6 ?? 140,
            RotatingMass = sheet["rotation_mass"]?.Field.Between("rotation_mass", 1, 10) ?? (kind is 0 or 1 ? 1.09 : 1.06),
            Base = Optional("base_resistance", 0),
            Rolling = Optional("rolling_resistance", 0),
            Air = Optional("air_resistance", 0),
            Braking = ReadBraking(sheet["a_braking"]),
            Effort = sheet["tractive_effort"] is null
                ? new([0], [0.2 * StockDynamics.Gravity * 1000 * driven])
                : ReadEffort(sheet.RequireItems("tractive_effort")),
        };
    }

    private static double? ReadBraking(YamlNode? rate)
    {
        double? value = rate is null ? null : Math.Abs(rate.Field.Between("a_braking", -100, 100));
        if (value == 0)
        {
            rate!.Fault("a_braking must not be zero");
        }

        return value;
    }

    private static TractiveEffort ReadEffort(List<YamlNode> rows)
    {
        SortedDictionary<double, double> table = [];
        foreach (YamlNode row in rows)
        {
            if (row.Items is [var speed, var force])
            {
                table[speed.Field.NotNegative("Speed") / 3.6] = force.Field.NotNegative("Tractive effort");
            }
            else
            {
                row.Fault(
                    "A row of tractive_effort is [speed in km/h, force in N]",
                    "inside [ ], a decimal comma would split a number"
                );
            }
        }

        return new TractiveEffort([.. table.Keys], [.. table.Values]);
    }

    private static RollingStock Assemble(string name, List<(Vehicle Vehicle, int Count)> vehicles)
    {
        double Sum(Func<Vehicle, double> value) => vehicles.Sum(kind => kind.Count * value(kind.Vehicle));
        double OfWagons(Func<Vehicle, double> value) => Sum(vehicle => vehicle.IsPowered ? 0 : value(vehicle));
        bool isPassenger = vehicles.Exists(kind => kind.Vehicle.CarriesPassengers);
        List<(Vehicle Vehicle, int Count)> powered = vehicles.FindAll(kind => kind.Vehicle.IsPowered);

        // Wagons' coefficients are plain means. A freight train has no rolling term and meets no wind.
        double weightOfEach = OfWagons(wagon => wagon.LoadedTonnes) * NewtonsPerTonneAndPermille / Math.Max(1, OfWagons(_ => 1));
        RunningResistance resistance =
            Air(weightOfEach * OfWagons(wagon => wagon.Air), isPassenger ? HeadWind : 0)
            + new RunningResistance(
                weightOfEach * OfWagons(wagon => wagon.Base),
                isPassenger ? weightOfEach * OfWagons(wagon => wagon.Rolling) / ReferenceSpeed : 0,
                0
            );
        foreach ((Vehicle unit, int count) in powered)
        {
            double weight = count * NewtonsPerTonneAndPermille;
            resistance +=
                Air(weight * unit.Air * unit.Tonnes, HeadWind)
                + new RunningResistance(
                    weight * ((unit.Base * unit.DrivenTonnes) + (unit.Rolling * (unit.Tonnes - unit.DrivenTonnes))),
                    0,
                    0
                );
        }

        return new RollingStock(
            name,
            Mass.FromTonnes(Sum(vehicle => vehicle.LoadedTonnes)),
            Sum(vehicle => vehicle.RotatingMass * vehicle.Tonnes) / Sum(vehicle => vehicle.Tonnes),
            powered.ConvertAll(kind =>
                kind.Vehicle.Effort with
                {
                    Newtons = Array.ConvertAll(kind.Vehicle.Effort.Newtons, force => force * kind.Count),
                }
            ),
            resistance,
            new Acceleration(powered[0].Vehicle.Braking ?? (isPassenger ? 0.375 : 0.225))
        )
        {
            Length = Length.FromMetres(Sum(vehicle => vehicle.Metres)),
            TopSpeed = new Speed(vehicles.Min(kind => kind.Vehicle.TopSpeed)),
        };
    }

    /// <summary>newtons · ((v + wind) / reference speed)², multiplied out.</summary>
    private static RunningResistance Air(double newtons, double wind)
    {
        double factor = newtons / (ReferenceSpeed * ReferenceSpeed);
        return new RunningResistance(factor * wind * wind, 2 * factor * wind, factor);
    }

    private sealed class Vehicle
    {
        public required bool IsPowered { get; init; }

        public required bool CarriesPassengers { get; init; }

        public required double Metres { get; init; }

        public required double Tonnes { get; init; }

        public required double LoadedTonnes { get; init; }

        public required double DrivenTonnes { get; init; }

        public required double TopSpeed { get; init; }

        public required double RotatingMass { get; init; }

        public required double Base { get; init; }

        public required double Rolling { get; init; }

        public required double Air { get; init; }

        public required double? Braking { get; init; }

        public required TractiveEffort Effort { get; init; }
    }
}
