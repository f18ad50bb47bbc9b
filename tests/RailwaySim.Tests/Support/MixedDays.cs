namespace RailwaySim.Tests.Support;

/// <summary>Small random days on networks and track plans, with and without times, links and signalling.</summary>
internal static class MixedDays
{
    public static Day Of(int seed, int mostTrains = 10)
    {
        Day day =
            seed % 7 == 0
                ? new RandomPlanDays(seed) { MostTrains = Math.Min(6, mostTrains) }.Next()
                : new RandomDays(seed) { IsTight = true, MostTrains = mostTrains }.Next();
        day = seed % 5 == 0 ? new RandomTimetables(seed).AddTo(day) : day;
        day = seed % 2 == 0 ? new RandomLinks(day, seed).Next() : day;
        return seed % 3 == 0 ? day.WithSignalling(seed) : day;
    }
}
