using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace RailwaySim.Collections;

/// <summary>
/// Asks the processor to bring memory into its cache, without waiting for it. It is only a hint: it reads and changes nothing,
/// so any index is safe, also one beyond the array.
/// </summary>
internal static class Prefetch
{
    private const int BytesACacheLine = 64;

    /// <summary>The collector may move the object meanwhile, which only wastes the hint.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Object(object item, int cacheLines)
    {
        for (int line = 0; Sse.IsSupported && line < cacheLines; line++)
        {
            Sse.Prefetch0((byte*)Unsafe.As<object, nint>(ref item) + (line * BytesACacheLine));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Item<T>(T[] items, int index)
        where T : struct
    {
        if (Sse.IsSupported)
        {
            byte* first = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(items));
            Sse.Prefetch0(first + ((long)index * Unsafe.SizeOf<T>()));
        }
    }
}
