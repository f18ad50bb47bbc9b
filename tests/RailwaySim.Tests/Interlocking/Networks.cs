using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Deriving;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Tests.Interlocking;

internal static class Networks
{
    public static string Case(string file) => Repository.PathOf($"tests/cases/interlocking/{file}");

    public static ControlTable Derive(string text) => Derivation.Derive(PlanFile.Read(new SourceText("plan.txt", text)).Plan);

    public static ControlTable Named(string name) =>
        Derive(File.ReadAllText(name == "eidsvoll" ? Repository.Data("railml/eidsvoll.railml") : Case($"{name}.txt")));

    public static string CsvOf(ControlTable table) => Run.Written(writer => TableExports.WriteCsv(writer, table));

    /// <summary>A copy, through the file that a user would edit.</summary>
    public static ControlTable Changed(ControlTable table, Action<List<SignalRoute>> change)
    {
        ControlTable copy = TableReader.Read(new SourceText("table.csv", CsvOf(table)), table.Plan);
        change(copy.Routes);
        return TableReader.Read(new SourceText("table.csv", CsvOf(copy)), table.Plan);
    }
}
