using RailwaySim.Engine.Ticking;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Tests.Engine;

public class WakeQueueTests
{
    private readonly Clock clock = new(SimTime.FromSeconds(1));

    [Fact]
    public void AnEmptyQueue_HasNoNextTick()
    {
        var queue = new WakeQueue(clock);

        Assert.Equal(Tick.Never, queue.NextTick);
        Assert.Equal(-1, queue.TakeDue());
    }

    [Theory]
    [InlineData(10, 20)]
    [InlineData(10, 100_000)]
    [InlineData(100_000, 10)]
    [InlineData(100_000, 200_000)]
    public void ATrainThatIsGivenAnotherTick_WakesOnlyThen(long first, long second)
    {
        var queue = new WakeQueue(clock);
        queue.Set(7, new Tick(first));
        queue.Set(7, new Tick(second));

        clock.Now = queue.NextTick;

        Assert.Equal(new Tick(second), clock.Now);
        Assert.Equal([7], TakeAll(queue));
        Assert.Equal(Tick.Never, queue.NextTick);
    }

    [Fact]
    public void TrainsWake_JustAsAPlainListOfTicksSays()
    {
        var random = new Random(1);
        var queue = new WakeQueue(clock);
        Tick[] plain = [.. Enumerable.Repeat(Tick.Never, 40)];

        // The spans lie on both sides of where the wheel ends and the heap begins.
        long[] spans = [1, 1, 2, 63, 64, 65, 4095, 4096, 4097, 9000];
        for (int round = 0; round < 5000; round++)
        {
            for (int change = 0; change < 3; change++)
            {
                int train = random.Next(plain.Length);
                plain[train] = random.Next(10) == 0 ? Tick.Never : clock.Now + spans[random.Next(spans.Length)];
                queue.Set(train, plain[train]);
            }

            Assert.Equal(plain.Min(), queue.NextTick);
            clock.Now = plain.Min().IsNever ? clock.Now : plain.Min();
            int[] due = [.. Enumerable.Range(0, plain.Length).Where(train => plain[train] == clock.Now)];
            Assert.Equal(due, TakeAll(queue).Order());
            Array.ForEach(due, train => plain[train] = Tick.Never);
        }
    }

    private static List<int> TakeAll(WakeQueue queue)
    {
        List<int> due = [];
        for (int train = queue.TakeDue(); train >= 0; train = queue.TakeDue())
        {
            due.Add(train);
        }

        return due;
    }
}
