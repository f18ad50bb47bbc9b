namespace RailwaySim.Signalling.Saving;

/// <summary>
/// A saved state does not fit its track, or its plan could lock trains up. The message says how, in users' words.
/// </summary>
internal sealed class UnsoundStateException(string fault) : Exception(fault)
{
    public static void Unless(bool isSound, string fault)
    {
        if (!isSound)
        {
            throw new UnsoundStateException(fault);
        }
    }

    public static void Unless(bool isSound, int train, string fault)
    {
        if (!isSound)
        {
            throw new UnsoundStateException($"train {train + 1} {fault}");
        }
    }
}
