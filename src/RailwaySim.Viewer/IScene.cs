using System.Text.Json;

namespace RailwaySim.Viewer;

/// <summary>
/// What one open page looks at. The page asks and the scene answers, so a slow or closed tab is simply one that asks for nothing.
/// Questions are answered on the thread that owns the railway, between ticks.
/// </summary>
internal interface IScene
{
    /// <returns>Anything that can be written as JSON.</returns>
    /// <exception cref="Formats.Text.InputException">The answer is a refusal, to be shown to the user.</exception>
    object? Answer(string question, JsonElement details);
}
