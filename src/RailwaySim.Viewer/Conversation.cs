using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Viewer;

/// <summary>
/// One page's socket: <c>{"ask": …}</c> comes in, and <c>{"answer": …}</c> or <c>{"error": …}</c> goes out, strictly in turn.
/// </summary>
internal sealed class Conversation(WebSocket socket, IScene scene, Action<Action> post)
{
    private const int LongestMessage = 64 << 10;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public async Task Hold(CancellationToken closing)
    {
        byte[] buffer = new byte[LongestMessage];
        while (await Receive(buffer, closing) is { } length)
        {
            var reply = new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously);
            post(() => reply.SetResult(Reply(buffer.AsMemory(0, length))));
            await socket.SendAsync(await reply.Task.WaitAsync(closing), WebSocketMessageType.Text, endOfMessage: true, closing);
        }
    }

    /// <returns>The length of the next message, or null if the conversation is over.</returns>
    private async Task<int?> Receive(byte[] buffer, CancellationToken closing)
    {
        for (int length = 0; length < buffer.Length;)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(buffer.AsMemory(length), closing);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
            {
                await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, closing);
                return null;
            }

            if (part.EndOfMessage)
            {
                return length;
            }
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.MessageTooBig, "A message is at most 64 KiB", closing);
        return null;
    }

    private byte[] Reply(ReadOnlyMemory<byte> message)
    {
        try
        {
            using JsonDocument question = JsonDocument.Parse(message);
            object? answer = scene.Answer(question.RootElement.GetProperty("ask").GetString() ?? "", question.RootElement);
            return JsonSerializer.SerializeToUtf8Bytes(new { Answer = answer }, Json);
        }
        catch (InputException refusal)
        {
            return Error(string.Join(' ', refusal.Faults.Select(fault => $"{fault.InBrief}.")));
        }
        catch (Exception fault) when (JsonText.IsWrongShape(fault))
        {
            // No message, however wrong, may end the run.
            return Error("The question is not one that this page can ask.");
        }

        static byte[] Error(string text) => JsonSerializer.SerializeToUtf8Bytes(new { Error = text }, Json);
    }
}
