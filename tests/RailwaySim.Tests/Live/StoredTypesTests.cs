using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RailwaySim.Formats.Text;
using RailwaySim.Live.Stored;

namespace RailwaySim.Tests.Live;

/// <summary>The engine can be renamed and reshaped freely only while no saved state spells out one of its names.</summary>
public class StoredTypesTests
{
    private static readonly JsonSerializerOptions Options = StateFile.Options(null, _ => 0, _ => null);

    [Fact]
    public void EveryObjectOfASavedState_HasATypeOfItsOwn()
    {
        IEnumerable<Type> objects = TypesOfAState().Where(type => Options.GetTypeInfo(type).Properties.Count > 0);

        Assert.Contains(typeof(StoredStock), objects);
        Assert.Equal([typeof(SourceText)], objects.Where(type => type.Namespace != typeof(StoredRun).Namespace));
    }

    [Fact]
    public void TheWordsThatAStateHoldsForEnums_AreNeverRenamed()
    {
        const string Released = """
            StationDelay TrackMaintenance SignalFailure Weather Network Station HundredKilometres
            TrainAhead OncomingTrain JunctionInUse NoPlatform RailClosed NoWayThrough GivingWay BeingOvertaken
            InLine DueFirst HigherPriority PlannedFirst LessDelay Vehicle Connection Open Made Missed Cancelled
            Block OriginPlatform Platform Junction Section Lock Scheduled UnderWay Arrived Removed Stalled
            Fastest Timed Dijkstra AStar LookAhead Timetable FirstCome Optimal Departure Dwell Running Incident Scale Days
            """;

        IEnumerable<string> words = TypesOfAState().Where(type => type.IsEnum).SelectMany(Enum.GetNames);

        Assert.Empty(Released.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Except(words));
    }

    private static HashSet<Type> TypesOfAState()
    {
        HashSet<Type> seen = [];
        Stack<Type> open = new([typeof(StoredRun), typeof(StoredTrack), typeof(StoredCause)]);
        while (open.TryPop(out Type type))
        {
            type = Nullable.GetUnderlyingType(type) ?? type;
            if (!seen.Add(type))
            {
                continue;
            }

            JsonTypeInfo info = Options.GetTypeInfo(type);
            IEnumerable<JsonPropertyInfo> stored = info.Properties.Where(property => property.Set is not null);
            foreach (Type part in stored.Select(property => property.PropertyType).Append(info.ElementType).OfType<Type>())
            {
                open.Push(part);
            }
        }

        return seen;
    }
}
