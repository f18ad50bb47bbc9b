using System.Reflection;
using RailwaySim.Bench;
using Xunit.v3;

namespace RailwaySim.Tests.Support;

/// <summary>What a test may need besides the clone.</summary>
public enum Need
{
    RealData,
    Browser,
    Terminal,
    Slurm,

    /// <summary>The viewer's page, which is built only where Node.js is.</summary>
    Page,

    /// <summary>A POSIX system with bash, signals and symbolic links.</summary>
    Shell,

    /// <summary>The GNU tools and devices of Linux, such as <c>timeout</c> and <c>/dev/full</c>.</summary>
    Linux,

    /// <summary>The program that the launcher builds where there is a linker.</summary>
    NativeProgram,
    Zsh,
    PowerShell,

    /// <summary>The test installs, reads huge inputs or waits long, so <c>scripts/test --quick</c> leaves it out.</summary>
    Time,
}

/// <summary>
/// Skips a test before it starts when what it needs is missing, or fails it when CI is set. No other code skips a test, because
/// a skip that is thrown inside an assertion counts as a failure. The need is also a trait, by which the runner can pick tests.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public sealed class NeedsAttribute(Need need) : BeforeAfterTestAttribute, ITraitAttribute
{
    private const string Trait = "Needs";

    public Need Need => need;

    private static bool IsCi => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI"));

    /// <summary>Whether <c>scripts/install-test-tools</c> can provide it.</summary>
    private bool IsExpectedInCi => OperatingSystem.IsLinux() && need != Need.PowerShell;

    /// <summary>One row of a theory that reads real data, where the other rows do not.</summary>
    public static TheoryDataRow<T> RealDataRow<T>(T value) =>
        new(value) { Skip = IsCi ? null : WhyMissing(Need.RealData), Traits = { [Trait] = [$"{Need.RealData}"] } };

    /// <summary>Fails a test that uses something without saying so, even on a machine that has it.</summary>
    public static void ShouldBeDeclared(Need need) =>
        Assert.True(
            TestContext.Current.Test.Traits.TryGetValue(Trait, out IReadOnlyCollection<string> needs)
                && needs.Contains($"{need}"),
            $"Mark this test with [Needs(Need.{need})]"
        );

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Trait, $"{need}")];

    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        if (WhyMissing(need) is { } reason)
        {
            Assert.SkipUnless(IsCi && IsExpectedInCi, reason);
            Assert.Fail(reason);
        }
    }

    private static string WhyMissing(Need need) =>
        need switch
        {
            Need.RealData when !Directory.Exists(Repository.DataFolder) =>
                $"No real data in {Repository.DataFolder}: set RAILWAYSIM_DATA",
            Need.Browser when Chromium.Program is null => "Chromium is not installed: set RAILWAYSIM_CHROMIUM",
            Need.Browser or Need.Page when !File.Exists(Path.Join(Repository.ProgramFolder, "page", "index.html")) =>
                "The viewer's page has not been built: install Node.js 20.19 or later",
            Need.Shell or Need.Terminal when OperatingSystem.IsWindows() => "Windows has no POSIX shell and no signals",
            Need.Shell when !IsInstalled("bash") => "bash is not installed",
            Need.Zsh when !IsInstalled("zsh") => "zsh is not installed",
            Need.PowerShell when !IsInstalled("pwsh") && !IsInstalled("pwsh.exe") => "PowerShell 7 is not installed",
            Need.Terminal when !IsInstalled("tmux") => "tmux is not installed",
            Need.NativeProgram when !File.Exists(Repository.NativeProgram) =>
                "There is no native program: install gcc or clang, and run ./railway_sim --version",
            Need.Slurm => PrivateSlurm.WhyNot(),
            Need.Linux when !OperatingSystem.IsLinux() => "This is not Linux",
            _ => null,
        };

    private static bool IsInstalled(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Join(folder, program)));
}
