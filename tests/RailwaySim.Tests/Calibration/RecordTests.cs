using RailwaySim.Calibration;
using RailwaySim.Calibration.Records;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Calibration;

public class RecordTests
{
    // The timing points of each train are: leaving W, reaching M, leaving M, and reaching E.
    private static readonly TimingPoints Points = new DaySimulator(
        Day.Line("W", "M", "E")
            .Train("042", "W E 08h00 0s\nStop M 08h07 08h08\nStop E 08h15 -")
            .Train("Night", "W E 23h50 0s\nStop M 23h57 23h58\nStop E 00h05+1 -")
            .Train("Twin", "W E 10h00 0s\nPass M 10h07\nStop E 10h15 -")
            .Train("Twin", "W E 14h00 0s\nPass M 14h07\nStop E 14h15 -")
            .Source.Read()
    ).Points;

    [Theory]
    [InlineData("8:09", 120)]
    [InlineData("08:09:30", 150)]
    [InlineData("08h09", 120)]
    [InlineData("8:09:00 AM", 120)]
    [InlineData("\"08:09:00,000\"", 120)]
    [InlineData("2027-03-01 08:06:00", -60)]
    public void ATime_IsReadInTheUsualSpellings(string arrival, float delay) =>
        Assert.Equal(delay, Read($"2027-03-01,042,M,,{arrival},,").Days[0].Delays[1]);

    [Theory]
    [InlineData("24:05", "24:09")]
    [InlineData("0:05", "0:09")]
    [InlineData("23:59", "0:03")]
    [InlineData("", "12:09 AM")]
    public void ADelay_IsTakenAcrossMidnight(string due, string arrival) =>
        Assert.Equal(240, Read($"2027-03-01,Night,E,{due},{arrival},,").Days[0].Delays[7]);

    [Theory]
    [InlineData("2027-03-14")]
    [InlineData("2027/3/14")]
    [InlineData("20270314")]
    [InlineData("14.03.2027")]
    [InlineData("14/03/27")]
    [InlineData("3/14/2027 0:00")]
    [InlineData("14-Mar-27")]
    [InlineData("14MAR2027")]
    [InlineData("\"Sunday, March 14th, 2027\"")]
    [InlineData("2027-03-14T00:00:00Z")]
    public void ADate_IsReadInTheUsualSpellings(string date) =>
        Assert.Equal(new DateOnly(2027, 3, 14), Read($"{date},042,M,,8:09,,").Days[0].Date);

    [Theory]
    [InlineData("13/04/2027", "2027-04-03")]
    [InlineData("04/13/2027", "2027-03-04")]
    public void ADateThatCouldBeEither_IsReadLikeTheOthers(string other, string first) =>
        Assert.Equal(first, $"{Read("03/04/2027,042,M,,8:09,,", $"{other},042,M,,8:09,,").Days[0].Date:O}");

    [Theory]
    [InlineData("ambiguous: it could be 3 April 2027 or 4 March 2027", 2, "03/04/2027,042,M,,8:09,,", "05/04/2027,042,M,,8:09,,")]
    [InlineData("month first, but line 2 has the day first", 3, "13/04/2027,042,M,,8:09,,", "04/13/2027,042,M,,8:09,,")]
    [InlineData("'2027-02-30' is not a date", 2, "2027-02-30,042,M,,8:09,,")]
    [InlineData("The arrival '8:61' is not a time", 2, "2027-03-01,042,M,,8:61,,")]
    [InlineData("no actual time of any train", null, "2027-03-01,Other,M,,8:09,,")]
    public void AFault_IsNamedWithItsLine(string message, int? line, params string[] rows)
    {
        Diagnostic fault = Assert.Single(Assert.Throws<InputException>(() => Read(rows)).Faults);

        Assert.Contains(message, fault.Message);
        Assert.Equal(("record.csv", line), (fault.File, fault.Line));
    }

    [Fact]
    public void WhatDoesNotFit_IsLeftOutAndCounted()
    {
        RunningRecord record = Read(
            "2027-03-01,42,w,,,8:00,8:01",
            "2027-03-01,42,W,,,8:00,8:02",
            "2027-03-01,42,M,8:07,7:59,8:08,8:10",
            "2027-03-01,42,E,8:15,8:18,,",
            "2027-03-01,Night,W,,,23:50,n/a",
            "2027-03-01,Night,M,23:57,10:00,,",
            "2027-03-01,Night,Depot,,0:01,,",
            "2027-03-01,Freight,W,,,,9:00",
            "2027-03-01,Freight,E,,9:30,,",
            ",,,,,,9:30"
        );

        Assert.Equal(
            [
                "1 row without an actual time",
                "1 time more than 30 minutes early or 6 hours late, such as line 7",
                "1 row of a stop that the network lacks, such as Depot",
                "2 rows of a train that the timetable lacks, such as Freight",
                "1 row without a date, a train or a stop, such as line 11",
                "1 time given twice, such as line 3",
                "1 time going backwards, such as line 4",
            ],
            record.Omissions.Select(omission => omission.ToString())
        );
        Assert.Equal([60, float.NaN, 120, 180], record.Days[0].Delays[..4]);
    }

    [Fact]
    public void OfTwoTrainsWithOneName_TheNearerInTimeIsMeant_AndAPassHasOneTime()
    {
        float[] delays = Read("2027-03-01,Twin,M,,,14:07,14:10", "2027-03-01,Twin,M,10:07,10:08,,").Days[0].Delays;

        Assert.Equal([float.NaN, 60, float.NaN, float.NaN, 180, float.NaN], delays[8..]);
    }

    private static RunningRecord Read(params string[] rows) =>
        RecordReader.Read(new SourceText("record.csv", SimulatedRecord.Header + string.Join('\n', rows)), Points);
}
