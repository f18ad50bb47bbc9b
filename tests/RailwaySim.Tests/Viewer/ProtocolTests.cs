using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Viewer;

namespace RailwaySim.Tests.Viewer;

/// <summary>Generates the page's types from each scene's answers, and checks that the page has the latest.</summary>
public class ProtocolTests
{
    private const string Switch = "RAILWAYSIM_WRITE_PROTOCOL";

    [Theory]
    [InlineData("Traffic", "traffic")]
    [InlineData("Interlocking", "panel")]
    [InlineData("ModelRailway", "table")]
    public void ThePagesTypes_AreThoseOfTheAnswers(string scene, string folder)
    {
        string file = Repository.PathOf($"src/RailwaySim.Viewer/web/src/{folder}/protocol.ts");
        IEnumerable<Type> answers = typeof(IScene)
            .Assembly.GetTypes()
            .Where(type => type.Namespace == $"RailwaySim.Viewer.{scene}.Answers" && !type.IsNested)
            .OrderBy(type => type.Name, StringComparer.Ordinal);
        string generated = $"""
            // Generated from the records in {scene}/Answers, which explain the fields. Do not edit it:
            // run ProtocolTests with {Switch}=1 to write it afresh.
            {string.Concat(answers.Select(DeclarationOf))}
            """;
        if (Environment.GetEnvironmentVariable(Switch) == "1")
        {
            File.WriteAllText(file, generated);
        }

        Assert.True(generated == File.ReadAllText(file), $"protocol.ts is out of date. Run this test with {Switch}=1.");
    }

    /// <summary>A record with a converter of its own is sent as an array of its fields.</summary>
    private static string DeclarationOf(Type record)
    {
        var context = new NullabilityInfoContext();
        IEnumerable<string> fields = record
            .GetProperties()
            .OrderBy(property => property.MetadataToken)
            .Select(property => $"{CamelCase(property.Name)}: {TypeOf(context.Create(property))}");
        return record.IsDefined(typeof(JsonConverterAttribute))
            ? $"\nexport type {record.Name} = [{string.Join(", ", fields)}];\n"
            : $"\nexport interface {record.Name} {{\n{string.Concat(fields.Select(field => $"  {field};\n"))}}}\n";
    }

    private static string CamelCase(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    private static string TypeOf(NullabilityInfo use)
    {
        Type type = Nullable.GetUnderlyingType(use.Type) ?? use.Type;
        string name =
            type.IsArray ? ArrayOf(use.ElementType)
            : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>) ? ArrayOf(use.GenericTypeArguments[0])
            : type.IsEnum ? string.Join(" | ", Enum.GetNames(type).Select(value => $"\"{CamelCase(value)}\""))
            : type == typeof(string) ? "string"
            : type == typeof(bool) ? "boolean"
            : type.IsPrimitive ? "number"
            : type.Name;
        return use.ReadState == NullabilityState.Nullable ? $"{name} | null" : name;
    }

    private static string ArrayOf(NullabilityInfo item) =>
        TypeOf(item) is var name && name.Contains('|') ? $"({name})[]" : $"{name}[]";
}
