namespace RailwaySim.ModelRailway.Language;

/// <summary>The words of the language that name no piece.</summary>
internal static class Keywords
{
    public static readonly string[] Statements =
    [
        "array",
        "assign",
        "cross",
        "def",
        "define",
        "flex",
        "grid",
        "lockahead",
        "log",
        "logging",
        "max",
        "new",
        "pond",
        "prefab",
        "prefabrication",
        "random",
        "splice",
        "trees",
        "use",
    ];

    private static readonly HashSet<string> Parameters = new(StringComparer.OrdinalIgnoreCase)
    {
        "angle",
        "arc",
        "base",
        "black",
        "cabs",
        "cars",
        "clearance",
        "colorful",
        "connect",
        "count",
        "degrees",
        "density",
        "distance",
        "every",
        "factor",
        "gray",
        "l",
        "left",
        "length",
        "none",
        "offset",
        "prefix",
        "r",
        "radius",
        "right",
        "s",
        "score",
        "size",
        "speed",
        "straight",
        "to",
        "trains",
        "using",
    };

    public static bool IsParameter(string word) => Parameters.Contains(word);

    public static bool IsReserved(string word) =>
        IsParameter(word) || Statements.Contains(word, StringComparer.OrdinalIgnoreCase);
}
