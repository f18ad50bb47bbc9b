using RailwaySim.Solving;

namespace RailwaySim.Tests.Solving;

public class PortableMathTests
{
    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(1.999)]
    [InlineData(7e9)]
    public void LogarithmsAndPowers_AgreeWithThoseOfTheSystem(double value)
    {
        Assert.Equal(Math.Log(value), PortableMath.Log(value), tolerance: 1e-5);
        Assert.Equal(1, PortableMath.Between(3, 3 * value, 0.37) / (3 * Math.Pow(value, 0.37)), tolerance: 1e-5);
    }

    // The search uses the result as an index.
    [Fact]
    public void AValueBetweenTwo_NeverLeavesTheirRange() =>
        Assert.All(Enumerable.Range(2, 5000), end =>
        {
            Assert.Equal(1, PortableMath.Between(1, end, 0));
            Assert.True(PortableMath.Between(1, end, Math.BitDecrement(1)) < end);
        });
}
