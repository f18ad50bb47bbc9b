using RailwaySim.Formats.Text;
using RailwaySim.Motion.Forces;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>Reads the first train of a railtoolkit rolling-stock file.</summary>
internal static class StockReader
{
    // These stand in for what a data sheet leaves out. The top speed is in m/s, and so high that it never binds.
    private const double UsualTopSpeed = 140;
    private const double RotatingMassOfAUnit = 1.09;
    private const double RotatingMassOfAWagon = 1.06;
    private const double UsualAdhesion = 0.2;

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
        return Formation.Assemble((train!["name"] ?? train["id"])?.Field.Text ?? "Train", vehicles);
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
        bool isPowered = kind is 0 or 1;
        double usualRotatingMass = isPowered ? RotatingMassOfAUnit : RotatingMassOfAWagon;
        return new Vehicle
        {
            IsPowered = isPowered,
            CarriesPassengers = kind is 1 or 2,
            Metres = sheet.Require("length")?.Field.Positive("length") ?? 1,
            Tonnes = tonnes,
            LoadedTonnes = tonnes + Optional("load_limit", 0),
            DrivenTonnes = driven,
            TopSpeed = sheet["speed_limit"]?.Field.Positive("speed_limit") / 3.6 ?? UsualTopSpeed,
            RotatingMass = sheet["rotation_mass"]?.Field.Between("rotation_mass", 1, 10) ?? usualRotatingMass,
            Base = Optional("base_resistance", 0),
            Rolling = Optional("rolling_resistance", 0),
            Air = Optional("air_resistance", 0),
            Braking = ReadBraking(sheet["a_braking"]),
            Effort = sheet["tractive_effort"] is null
                ? new([0], [UsualAdhesion * StockDynamics.Gravity * 1000 * driven])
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
}
