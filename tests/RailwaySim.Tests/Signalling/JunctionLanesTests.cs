using RailwaySim.Paths.Blocks;

namespace RailwaySim.Tests.Signalling;

public class JunctionLanesTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 4)]
    [InlineData(3, 2)]
    [InlineData(6, 4)]
    [InlineData(10, 6)]
    public void TwoMovementsShareNothing_OnlyOnSeparateLanesOfTheSameTwoRails(int pairs, int lanes)
    {
        var junction = new JunctionLanes(pairs, lanes);
        var movements = (
            from pair in Enumerable.Range(0, pairs)
            from lane in Enumerable.Range(0, lanes)
            select (pair, lane)
        ).ToList();

        foreach (var (one, other) in movements.SelectMany(_ => movements, (one, other) => (one, other)))
        {
            bool conflict = junction.Of(one.pair, one.lane).Intersect(junction.Of(other.pair, other.lane)).Any();
            Assert.Equal(one.pair != other.pair || one.lane == other.lane, conflict);
        }
    }
}
