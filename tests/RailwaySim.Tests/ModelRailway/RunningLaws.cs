using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Play;

namespace RailwaySim.Tests.ModelRailway;

public class RunningLaws
{
    [Fact]
    public void ATrain_GainsSixAndLosesTwelve()
    {
        Toy toy = new Toy("gen speed 24 ; str x 40 ; bin").Run(2);
        Assert.Equal(12, toy[1].Speed, 1e-6);
        Assert.Equal(12, toy.Run(3).Do("train 1 speed 6").Run(1)[1].Speed, 1e-6);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(96)]
    public void AtAnySpeed_ATrainStopsShortOfARedSemaphore_AndGoesOnAtGreen(int speed)
    {
        Toy toy = new Toy($"gen speed {speed} ; str x 120 ; sem ; str x 3 ; bin").Do("semaphore 1").Run(200, checkEvery: 40);

        Assert.Equal(50 + 1080 - 2.5, toy.Nose(1).X, 1e-3);
        Assert.Equal(1, toy.Do("semaphore 1").Run(20).Table.Removed);
    }

    [Fact]
    public void ASemaphoreTurnedRedTooLate_HoldsTheNextTrain()
    {
        Toy toy = new Toy("gen speed 24 every 6 ; str x 8 ; sem ; str x 3 ; bin").Run(4.8).Do("semaphore 1 red").Run(60);

        Assert.Equal((1, "at a red semaphore"), (toy.Table.Removed, Reports.StateOf(toy.Table, toy[2])));
    }

    [Fact]
    public void ASwitch_IsLockedUnderATrain_AndATrainsOwnChoiceWins()
    {
        Toy toy = new Toy("gen ; str x 4 ; a: str ; str x 5 ; bump ; $a.out ; crvl ; str x 4 ; bump").Run(1).Do("train 1 next left").Run(4.5);

        Assert.Contains("locked by train 1", Assert.Throws<InputException>(() => toy.Do("switch 1")).Message);
        Assert.True(toy.Run(10).Nose(1).Y > 10);
    }

    [Fact]
    public void ASpeedSign_HoldsUntilTheNext_AndALongTrainLeavesItsGenerator()
    {
        Toy toy = new Toy("gen cabs 3 cars 20 ; str ; spd 4 ; str x 4 ; spd 30 ; str x 20 ; bin").Run(6);

        Assert.Equal((4, 12, 1), (toy[1].Speed, toy.Run(12)[1].Speed, toy.Run(30).Table.Removed));
    }

    [Fact]
    public void ATrain_IsSplit_DrawsAway_AndCouplesAgain()
    {
        Toy toy = new Toy("gen cars 4 ; str x 3 ; dec ; str ; sem ; str x 6 ; bump").Do("semaphore 1").Run(10).Do("decouple 1");
        Assert.Equal((2, 3), (toy[1].Cars.Count, toy[2].Cars.Count));

        toy.Do("semaphore 1", "train 1 go").Run(10).Do("train 1 reverse", "train 1 couple").Run(30);

        Assert.Equal([false, false, false, false, true], Assert.Single(toy.Table.Trains).Cars.Select(car => car.IsCab));
    }

    //  gen -- a --+-- single line --+-- b -- gen       each generator joins at a switch, with a bin beside it
    [Fact]
    public void OpposingTrains_TakeTurnsOnASingleLine()
    {
        Toy toy = new Toy("""
            max trains 4
            out.bin ; str x 4 ; a: str ; str x 10 ; b: str ; str x 4 ; bin
            new degrees 90 offset 500 ; gen every 9 ; str x 2 ; crvl ; > $a.in
            new degrees 90 offset 900 ; gen every 9 ; str x 2 ; crvl ; > $b.out
            """).Do("switch 1 1", "switch 2 1").Run(400, checkEvery: 4);

        Assert.True(toy.Table.Removed > 15, Reports.Status(toy.Session));
    }

    [Fact]
    public void NeitherDirection_Starves()
    {
        Toy toy = new Toy("""
            gen every 8 ; str x 2 ; crvl ; crvr ; a: str ; str x 8 ; b: str ; crvr ; str x 3 ; bin
            $b.out ; crvl ; str x 3 ; out.gen every 8
            $a.in ; crvr ; str x 3 ; bin
            """).Do("switch 1 1").Run(400, checkEvery: 4);

        Assert.True(toy.Table.Trains.Min(train => train.Id) > 15, Reports.Status(toy.Session));
    }

    [Theory]
    [InlineData("gen ; str ; sem ; crvl x 16")]
    [InlineData("s: sem ; crvl x 16 ; new ; gen ; str ; > $s.in")]
    public void ASemaphoreWhereARingCloses_ActsOnEveryLap(string text) => Assert.Equal(0, new Toy(text).Run(8).Do("semaphore 1").Run(40)[1].Speed);

    [Fact]
    public void ADogBone_WithItsFeederSwitchedOff_KeepsMoving()
    {
        Toy toy = new Toy("""
            def bl l radius 22 arc 60 ; def br r radius 22 arc 300
            a: str ; str x 3 ; m: str ; str x 4 ; bl ; br ; bl
            $a.in ; bl ; br ; bl
            new ; gen every 10 cars 3 ; str ; crvl x 2 ; > $m.in
            """).Do("switch 2 1").Run(400, checkEvery: 4);

        Assert.InRange(toy.Table.Distance, 4000, 20_000);
    }

    [Theory]
    [InlineData("every 10")]
    [InlineData("speed 6-48 every 5")]
    public void AFigureOfEight_KeepsMoving(string recipe) => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        Toy toy = new Toy(File.ReadAllText(Repository.Data("layouts/cross-connect.txt")).Replace("every 10", recipe), (ulong)seed).Run(1500, checkEvery: 20);

        Assert.True(toy.Table.Distance + 300 < toy.Run(60, checkEvery: 20).Table.Distance, Reports.Status(toy.Session));
    });

    [Fact]
    public void UnderRandomPlay_NothingTouchesTearsOrIsLost_AndASavedStateIsTheSameRun() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        string Some() => string.Concat(Enumerable.Range(0, random.Next(2, 5)).Select(_ => ((string[])["str ;", "str ; dec ;", "str ; sem ;", "str3 ; str6 ;", "str ; spd 20 ;"])[random.Next(5)]));
        var toy = new Toy(
            seed % 3 == 0 ? File.ReadAllText(Repository.PathOf("examples/layouts/eight.txt")).Replace("str x 3", "str ; dec ; str ; sem ; str") : $"""
            {(seed % 2 == 0 ? "random" : "")}
            a: str ; b: str x 12 ; crvl x 8 ; c: str ; dec ; str x 6 ; dec ; str x 6 ; crvl x 8
            $b.out ; crvl ; crvr ; str ; dec ; str x 2 ; crvr ; crvl ; splice
            $c.out ; crvr ; {Some()} {(random.Next(2) == 0 ? "bump" : "bin")}
            new degrees 90 offset 500 ; gen cabs 1-2 cars 0-8 speed 6-48 every 2-9 ; {Some()} crvr ; > $a.in
            """,
            (ulong)seed);
        for (int act = 0; act < 250; act++)
        {
            (int train, int thing) = (toy.Table.Trains.ElementAtOrDefault(random.Next(Math.Max(1, toy.Table.Trains.Count)))?.Id ?? 0, random.Next(1, 6));
            string order = ((string[])["stop", "go", "reverse", "couple", "couple", "next left", "next right", "speed 30"])[random.Next(8)];
            Assert.IsType<InputException>(Record.Exception(() => toy.Do(((string[])[$"switch {thing}", $"semaphore {thing}", $"decouple {thing}", $"train {train} {order}", $"train {train} {order}"])[random.Next(5)])) ?? new InputException(""));
            toy.Run(random.NextDouble() * 2, checkEvery: 4);
        }

        using var saved = new MemoryStream();
        toy.Session.Write(saved);
        Assert.Equal(Reports.Status(toy.Session), Reports.Status(Session.Load(SourceText.Decode("state.json", saved.ToArray()))));
    });

    [Fact]
    public void Control_TheOnlookerSeesATouchAndATear() => Assert.Equal(2, Toy.FaultsOf([[new(0, 0), new(9, 0)], [new(0, 2)]]).Count());
}
