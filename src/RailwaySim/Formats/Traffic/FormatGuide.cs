using RailwaySim.TrackPlans.Reading;

namespace RailwaySim.Formats.Traffic;

/// <summary>Enough about the file formats to write a first railway.</summary>
internal static class FormatGuide
{
    public static string Text =>
        $"""
            Network File Format:
              {Forms.Node}
              {Forms.Rail}

              A rail is one track for both directions and one block, unless it says otherwise. Trains wait
              and cross at stations; a junction (also any name that starts with RailNode) stores none.

              Example:
                Node CityA
                Node CityB
                Rail CityA CityB 50.0 250.0

            Track Plan Format, in place of a network file:
              {string.Join("\n  ", PlanForms.All.Select(form => form.ToString()))}

              An END is ID.start or ID.end, and up is from start to end. Trains run from signal to signal,
              and a station is the platforms that bear its name. platform= and track= need a track plan.

            Signalling, one line in a network file or track plan:
              {Forms.Signalling}

              A block is barred to other trains from setup and sight before a train reaches its warning point,
              until release after the tail has left it and its overlap. The default is cab, with all of these 0.

            Train File Format:
              {Forms.Train}
              {Forms.Stop}
              {Forms.Pass}
              {Forms.Next}
              {Forms.Connection}

              A train takes the quickest path through its via nodes, and stands for STOP at each station
              on the way (00h00: it runs through). With Stop lines under it, it calls only there and never
              leaves early. stock= names a railtoolkit file, whose train replaces the four numbers.
              A timed train cruises just fast enough to keep its times, margin= lengthens its running times
              while it is on time, and any train slows so as not to be early at a Pass.

              Next: the train's vehicles work TRAIN, no sooner than turn= after they arrive, and keep their
              platform unless stabled. Several Next lines split a train; trains that name one Next join.
              Connection: the train leaves NODE no sooner than CHANGE_TIME after FEEDER has arrived there,
              but holds for no longer than wait= (10m).

              Example:
                TrainAB 80 0.005 356.0 500.0 CityA CityB 14h10 00h10

            Events, in the network file or in --events=FILE:
              {string.Join("\n  ", Forms.Events.Select(form => form.ToString()))}

              An Event holds each train that reaches the node, or is about to enter the rail, with that
              probability. A StationDelay lengthens stops on the way; a SignalFailure stops every train.
              Without an END an event lasts for ever. A SPEED_FACTOR of 0 closes the rail.

              Example:
                SignalFailure CityB 5m 14h30 14h45

            In all files:
              # starts a comment, and "double quotes" hold a name with blanks.
              Times are 14h10, 14h10:30 or, on a later day, 01h15+1. Durations are 00h10, 45s, 30m, 48h or 2d.

            """;
}
