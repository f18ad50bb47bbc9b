using RailwaySim.Paths;
using RailwaySim.Planning.Closures;
using RailwaySim.Planning.Fitting;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Optimizing;
using RailwaySim.Planning.Ordering;

namespace RailwaySim.Planning;

/// <summary>A plan, and the parts that work on it.</summary>
internal sealed class Planner
{
    public Planner(Plan plan, ITrackModel model, Restrictions restrictions)
    {
        Plan = plan;
        Forecast = new Forecast(plan, restrictions, new WorkBudget());
        Trials = new Trials(Forecast);
        Fitter = new Fitter(model, Forecast, Trials);
        Promotion = new Promotion(Forecast);
        Improver = new Improver(this, inner: new Improver(this, inner: null));
        ClosedTracks = new ClosedTracks(model, Forecast, Fitter, Trials);
        Admission = new Admission(this);
        Stranded = new StrandedTrains(Forecast, Admission, Improver, ClosedTracks);
        Platforms = new PlatformPool(Forecast);
    }

    public Plan Plan { get; }

    public Forecast Forecast { get; }

    public WorkBudget Budget => Forecast.Budget;

    public SolverBudget SolverBudget { get; } = new();

    public Trials Trials { get; }

    public Fitter Fitter { get; }

    public Promotion Promotion { get; }

    public Improver Improver { get; }

    public ClosedTracks ClosedTracks { get; }

    public Admission Admission { get; }

    public StrandedTrains Stranded { get; }

    public PlatformPool Platforms { get; }
}
