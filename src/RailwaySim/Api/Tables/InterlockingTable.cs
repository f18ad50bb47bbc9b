using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Proof;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>
/// The control table of a track plan: its routes, and what each needs and excludes. It is a design and teaching aid, not
/// certified signalling equipment.
/// </summary>
/// <remarks>Only one thread may use a table, and those that are read from it, at a time.</remarks>
public sealed class InterlockingTable
{
    private const double LongestOverlapMetres = 10_000;

    private readonly ControlTable table;
    private readonly ControlTable derived;

    private InterlockingTable(ControlTable table, ControlTable derived)
    {
        this.table = table;
        this.derived = derived;
    }

    /// <summary>Its rows.</summary>
    public IReadOnlyList<TableRoute> Routes => field ??= [.. table.Routes.Select(route => new TableRoute(route))];

    /// <summary>What was assumed or passed over in reading the plan, in sentences without their full stops.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. table.Plan.Notes];

    /// <summary>Lines for people on how it differs from the derived table. The derived table itself has none.</summary>
    public IReadOnlyList<string> Differences =>
        field ??= table == derived ? [] : [.. Interlocking.Tables.Differences.Of(table, derived)];

    /// <summary>Derives every route of a track plan, a block-and-point file, railML or GraphML.</summary>
    /// <param name="overlap">How much track is locked beyond each route's last signal, in place of what the plan says.</param>
    /// <exception cref="InputException">With the faults of the plan.</exception>
    public static InterlockingTable Derive(InputText plan, Length? overlap = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (overlap?.Metres is < 0 or > LongestOverlapMetres)
        {
            throw new ArgumentOutOfRangeException(nameof(overlap), overlap, "An overlap is from 0 to 10,000 m.");
        }

        TrackPlan track = PlanFile.Read(plan.Source).Plan;
        track.Overlap = overlap ?? track.Overlap;
        ControlTable derived = Derivation.Derive(track);
        return new InterlockingTable(derived, derived);
    }

    /// <summary>Reads a table of your own for the same plan, with the columns that <see cref="WriteCsv"/> writes.</summary>
    /// <exception cref="InputException">It names things that the plan does not have.</exception>
    public InterlockingTable ReadOwn(InputText csv)
    {
        ArgumentNullException.ThrowIfNull(csv);
        return new InterlockingTable(TableReader.Read(csv.Source, table.Plan), derived);
    }

    /// <summary>
    /// Decides whether any number of trains can come to harm under it. The proof shares no logic with the derivation.
    /// </summary>
    public TableProof Prove() => new(Prover.Verify(table));

    /// <summary>Writes it as CSV.</summary>
    public void WriteCsv(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        TableExports.WriteCsv(writer, table);
    }
}
