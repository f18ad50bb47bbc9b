using System.Runtime.InteropServices;

namespace RailwaySim.Cli.Simulate;

/// <summary>
/// Asks Linux to back the start of the heap with pages of 2 MB. With pages of 4 kB, a third of a large day's time goes into page
/// faults and address translation. Linux may refuse, and nothing but the speed depends on it.
/// </summary>
/// <remarks>
/// The collector reserves one range of at least twice the memory that it may use, and opens it for writing in small pieces.
/// A huge page needs 2 MB open at once, so this opens a part of that range beforehand. No memory is used until it is touched.
/// </remarks>
internal static class HugePages
{
    private const long PageBytes = 2 << 20;
    private const long MostBytes = 1 << 30;

    /// <summary>An array of this size lies on the heap of large objects, which may come first in the range.</summary>
    private const int LargeObjectBytes = 85_000;

    private const int ReadAndWrite = 3;
    private const int AdviseHugePages = 14;

    /// <summary>The collector gives this advice for each piece. A piece that differed in it would split its huge page.</summary>
    private const int AdviseDump = 17;

    public static void Request()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        long lowest = Math.Min(AddressOfNewArray(bytes: 1), AddressOfNewArray(LargeObjectBytes));
        nint start = (nint)(lowest - (lowest % Environment.SystemPageSize));
        nuint length = (nuint)Math.Min(MostBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 / PageBytes * PageBytes);
        if (Advise(start, length, AdviseHugePages) == 0 && Protect(start, length, ReadAndWrite) == 0)
        {
            _ = Advise(start, length, AdviseDump);
        }
    }

    private static long AddressOfNewArray(int bytes)
    {
        GCHandle pin = GCHandle.Alloc(new byte[bytes], GCHandleType.Pinned);
        long address = pin.AddrOfPinnedObject();
        pin.Free();
        return address;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint start, nuint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Protect(nint start, nuint length, int access);
}
