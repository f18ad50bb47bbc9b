using RailwaySim.Interlocking.Proof;
using RailwaySim.TrackPlans;

namespace RailwaySim.Viewer.Interlocking.Answers;

/// <summary>What the panel shows at one moment. Routes go by id, and all else by name.</summary>
/// <param name="Lies">How the points lie that have been moved.</param>
internal sealed record PanelPicture(
    List<string> Routes,
    List<TrainInSection> Trains,
    List<string> Reserved,
    List<PointLie> Lies,
    List<string> Locked,
    List<string> Cleared
);

internal sealed record TrainInSection(string Train, string Section);

internal sealed record PointLie(string Point, Lie Lie);

/// <summary>The panel as it is now, and the edition of the plan that it belongs to.</summary>
internal sealed record PanelNow(int Edition, PanelPicture Picture);

/// <summary>One step of a run, or of the way to an accident.</summary>
internal sealed record PanelStep(string Caption, PanelPicture Picture);

internal sealed record PanelProof(
    Finding Finding,
    string Headline,
    List<string> Remarks,
    List<string> Assumptions,
    List<PanelStep> Steps
);
