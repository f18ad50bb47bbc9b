using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Support;

internal sealed record Finished(int Code, string Out, string Error)
{
    public Finished ShouldExit(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}:\n{Out}\n{Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.DoesNotContain("a fault in RailwaySim", Error);
        return this;
    }
}

/// <summary>An empty folder in which to run the real command.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("railway_sim ").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string[] Files =>
        [
            .. Directory
                .EnumerateFiles(Folder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Folder, file).Replace(Path.DirectorySeparatorChar, '/'))
                .Order(StringComparer.Ordinal),
        ];

    public string PathOf(string name) => Path.Join(Folder, name);

    public Workspace With(string name, string text) => With(name, Encoding.UTF8.GetBytes(text));

    public Workspace With(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllBytes(PathOf(name), bytes);
        return this;
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public Finished Run(params string[] arguments) => Pipe("", arguments);

    public Finished Pipe(string input, params string[] arguments)
    {
        using Process process = Start(arguments);
        return Finish(process, input);
    }

    public Process Start(params string[] arguments) => StartProgram(Repository.Program, arguments);

    public Process StartProgram(string program, params string[] arguments)
    {
        if (program is "sh" or "bash")
        {
            NeedsAttribute.ShouldBeDeclared(Need.Shell);
        }

        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = OutputFile.Utf8,
            StandardOutputEncoding = OutputFile.Utf8,
            StandardErrorEncoding = OutputFile.Utf8,

            // The program finds .NET where the tests did, even if that is not the usual place.
            Environment = { ["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory()) },
        };
        foreach ((string name, string value) in Environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start);
    }

    public static Finished Finish(Process process, string input = "")
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(8)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail("The command did not end");
        }

        return new Finished(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
