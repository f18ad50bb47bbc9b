namespace RailwaySim.Tests.ModelRailway;

/// <summary>
/// Layouts of several kinds with random straights, working pieces and generators, and random things to do on them.
/// </summary>
internal sealed class RandomLayouts(int seed)
{
    private static readonly string[] TrainOrders =
    [
        "stop",
        "go",
        "go",
        "reverse",
        "couple",
        "couple 9",
        "next left",
        "next right",
        "next none",
        "speed 30",
    ];

    private readonly Random random = new(seed);

    public string Layout() =>
        $"""
            {Any("random", "")} ; max trains {random.Next(2, 8)} ; lockahead distance {random.Next(30)} count {random.Next(6)}
            def long s length 18 ; def half l radius 22 arc 180 ; def bl l radius 22 arc 60 ; def br r radius 22 arc 300
            {Any(Oval, Eight, SingleLine, DogBone, Yard)()}
            """;

    public string Command(WatchedPlay play)
    {
        int train = play.Table.Trains is [_, ..] trains ? Any([.. trains]).Id : 0;
        string order = Any(TrainOrders);
        return Any(
            $"switch {random.Next(1, 5)}",
            $"semaphore {random.Next(1, 5)}",
            $"decouple {random.Next(1, 7)}",
            $"train {train} {order}",
            $"train {train} {order}"
        );
    }

    public double Pause() => Any(0, 0.1, 1, 3) * random.NextDouble();

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>So many times 18 in, with a plain piece at each end.</summary>
    private string Line(int parts) =>
        string.Join(
            " ; ",
            Enumerable
                .Range(0, parts)
                .Select(_ =>
                    Any(
                        "long",
                        "str ; str",
                        "str ; dec ; str",
                        "str3 ; dec ; str6 ; str",
                        "str ; sem ; str",
                        "str ; sem ; dec ; str",
                        "str ; spd 20 ; str",
                        "str15 x 12"
                    )
                )
        );

    private string Generator() => $"gen cabs 1-2 cars 0-{random.Next(1, 9)} speed 6-{Any(12, 48)} every 2-9";

    private string Feeder(string joins) => $"new degrees 90 offset 900 ; {Generator()} ; {Line(2)} ; crvr ; > {joins}";

    private string Oval() =>
        $"""
            a: str ; b: str ; str x 11 ; {Any("crvl x 8", "half")} ; c: str ; {Line(6)} ; crvl x 8
            $b.out ; crvl ; crvr ; {Line(2)} ; crvr ; crvl ; splice
            $c.out ; crvr ; {Line(3)} ; {Any("bump", "bin")}
            {Feeder("$a.in")}
            """;

    private string Eight() =>
        $"""
            def l30 l radius 30 arc 22.5 ; def r30 r radius 30 arc 22.5
            new degrees 45 ; d: x90 ; {Line(1)} ; str ; r30 x 12 ; str ; {Line(1)}
            $d.out2 ; {Line(1)} ; str ; l30 x 4 ; join: l30 x 8 ; str ; {Line(1)}
            {Feeder("$join.in")}
            """;

    private string SingleLine() =>
        $"""
            {Generator()} ; str x 2 ; a: str ; {Line(2)} ; b: str ; str x 12 ; {Line(2)} ; c: str ; str x 2 ; out.{Generator()}
            $b.out ; crvl ; crvr ; {Line(3)} ; crvr ; crvl ; splice
            $a.in ; crvl ; str ; bin
            $c.out ; crvl ; str ; bin
            """;

    private string DogBone() =>
        $"""
            a: str ; {Line(3)} ; m: str ; {Line(2)} ; bl ; br ; bl
            $a.in ; bl ; br ; bl
            {Feeder("$m.in")}
            """;

    private string Yard() =>
        $"""
            {Generator()} ; {Line(2)} ; a: str ; {Line(3)} ; bump
            $a.out ; b: crvl ; crvr ; {Line(2)} ; bump
            $b.out ; str ; crvr ; {Line(2)} ; bin
            $a.out ; crvr ; {Line(2)}
            """;
}
