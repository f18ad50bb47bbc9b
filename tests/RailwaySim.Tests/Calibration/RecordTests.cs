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
    [InlineData("08.09", 120)]
    [InlineData("0809", 120)]
    [InlineData("2027-03-01T08:09:00+01:00", 120)]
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
    [InlineData("ambiguous: it could be 12 March 2027 or 27 March 2012", 2, "27-03-12,042,M,,8:09,,")]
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

    [Fact]
    public void WithoutDueTimes_ALateTrainsVisitsToOneStop_AreTakenInOrder()
    {
        TimingPoints shuttle = new DaySimulator(Day.Line("W", "M", "E").Train("S", "W W 08h00 1m via=E").Source.Read()).Points;
        string rows =
            "2027-03-01,S,W,,,,8:20\n2027-03-01,S,M,,8:26,,8:27\n2027-03-01,S,E,,8:33,,8:34\n2027-03-01,S,M,,8:40,,8:41\n";

        RunningRecord record = RecordReader.Read(new SourceText("record.csv", SimulatedRecord.Header + rows), shuttle);

        Assert.Empty(record.Omissions);
        Assert.All(record.Days[0].Delays[..7], delay => Assert.InRange(delay, 1140, 1260));
    }

    [Theory]
    [InlineData("date,train,stop,due_arival,arrival\n2027-03-01,42,M,8:07,8:09", "Unknown column 'due_arival'\nLine: 1")]
    [InlineData("\ndate,train,stop,due_arival,arrival\n2027-03-01,42,M,8:07,8:09", "Unknown column 'due_arival'\nLine: 2")]
    [InlineData("", "The record is empty")]
    public void AHeaderThatIsWrong_IsRefused(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => RecordReader.Read(new SourceText("r", text), Points)).Message
        );

    [Fact]
    public void AHeader_MayBeInWords()
    {
        var record = new SourceText("r", "Date,Train,Stop,Due Arrival,Arrival\n2027-03-01,42,M,8:08,8:09");

        Assert.Equal(60, RecordReader.Read(record, Points).Days[0].Delays[1]);
    }

    [Fact]
    public void ASpreadsheetsNumberForADay_IsNamedAsSuch() =>
        Assert.Contains("format the column as dates", Assert.Throws<InputException>(() => Read("46447,42,M,,8:09,,")).Message);

    [Fact]
    public void ARecordThatIsThinOrAnHourOff_GetsWarnings() =>
        Assert.Collection(
            Read("2027-03-01,42,M,,9:07,,").Warnings,
            warning => Assert.Contains("only 1 time", warning),
            warning => Assert.Contains("no arrival at a train's destination", warning),
            warning => Assert.Contains("time zone", warning)
        );

    private static RunningRecord Read(params string[] rows) =>
        RecordReader.Read(new SourceText("record.csv", SimulatedRecord.Header + string.Join('\n', rows)), Points);
}
