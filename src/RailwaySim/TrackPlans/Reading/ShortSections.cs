using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Reading;

/// <summary>Cuts the plain line of a plan into short sections, as moving block needs them.</summary>
internal sealed class ShortSections(Length longest, ConnectionReader connections)
{
    /// <summary>
    /// No cut is made nearer to a switch or crossing, so that a train which has left its section is clear of it.
    /// </summary>
    private static readonly Length Clearance = Length.FromMetres(50);

    /// <exception cref="InputException">There would be too many sections.</exception>
    public void Cut(List<TrackDraft> tracks, string file)
    {
        if (tracks.Sum(track => track.Length.Metres) / longest.Metres > Limits.Items)
        {
            throw new InputException(
                "Moving block would cut the plan into more than the limit of 1,000,000 blocks",
                file,
                "give the Signalling line a longer step="
            );
        }

        tracks.ForEach(Cut);
    }

    /// <summary>Whether a section may end at the end of a track that is joined to another.</summary>
    public bool MayEndAt(TrackEnd end) =>
        end.Track.Length >= Clearance || !connections.IsAtJunction(end with { IsStart = !end.IsStart });

    private void Cut(TrackDraft track)
    {
        long first = connections.IsAtJunction(new TrackEnd(track, IsStart: true)) ? Clearance.Nanometres : 0;
        long last =
            track.Length.Nanometres - (connections.IsAtJunction(new TrackEnd(track, IsStart: false)) ? Clearance.Nanometres : 0);
        if (first >= last)
        {
            return;
        }

        IEnumerable<long> given = track
            .Detectors.Concat(track.Signals.Keys.Select(place => place.At))
            .Select(at => at.Nanometres);
        List<long> ends = [first, .. given.Where(at => at > first && at < last).Distinct().Order(), last];
        foreach ((long from, long to) in ends.Zip(ends.Skip(1)))
        {
            long parts = (to - from + longest.Nanometres - 1) / longest.Nanometres;
            for (long part = 0; part <= parts; part++)
            {
                var at = new Length(from + (long)((Int128)(to - from) * part / parts));
                if (at.Nanometres > 0 && at < track.Length)
                {
                    track.Detectors.Add(at);
                }
            }
        }
    }
}
