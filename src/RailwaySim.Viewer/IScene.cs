using System.Text.Json;

namespace RailwaySim.Viewer;

/// <summary>
/// What one open page looks at. The page asks and the scene answers, so a slow or closed tab is simply one that asks for nothing.
/// Questions are answered on the thread that owns the railway, between ticks.
/// </summary>
internal interface IScene
{
    /// <returns>One of the records in the scene's <c>Answers</c>, from which the page's types are generated.</returns>
    /// <exception cref="Formats.Text.InputException">The answer is a refusal, to be shown to the user.</exception>
    object? Answer(string question, JsonElement details);
}

/// <summary>The first answer of every scene, which tells the page what kind it is to show.</summary>
internal sealed record Greeting(string Scene);
