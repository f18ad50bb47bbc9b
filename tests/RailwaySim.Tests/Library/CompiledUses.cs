using System.Reflection;
using System.Reflection.Emit;

namespace RailwaySim.Tests.Library;

/// <summary>Reads from compiled code which types and members a type uses.</summary>
internal static class CompiledUses
{
    public const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null))
        .ToDictionary(code => code.Value, code => code.OperandType);

    /// <summary>With what its lambdas and nested types use.</summary>
    public static IEnumerable<MemberInfo> Of(Type type) =>
        type.GetMembers(Declared)
            .SelectMany(member =>
                member switch
                {
                    Type nested => Of(nested),
                    MethodBase method => InBodyOf(method).Append(method).SelectMany(WithItsTypes),
                    _ => WithItsTypes(member),
                }
            );

    private static IEnumerable<MemberInfo> WithItsTypes(MemberInfo member)
    {
        IEnumerable<Type> types = member switch
        {
            Type { HasElementType: true } wrapper => [wrapper.GetElementType()],
            Type type => type.GenericTypeArguments,
            FieldInfo field => [field.DeclaringType, field.FieldType],
            MethodInfo method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. method.GetGenericArguments(),
                .. ParametersOf(method),
            ],
            MethodBase constructor => [constructor.DeclaringType, .. ParametersOf(constructor)],
            _ => [],
        };
        return types.SelectMany(WithItsTypes).Append(member);
    }

    private static IEnumerable<Type> ParametersOf(MethodBase method) => method.GetParameters().Select(each => each.ParameterType);

    private static IEnumerable<MemberInfo> InBodyOf(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[] ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (int at = 0; at < code.Length;)
        {
            bool isLong = code[at] == 0xFE;
            OperandType operand = Operands[isLong ? (short)(0xFE00 | code[at + 1]) : code[at]];
            at += isLong ? 2 : 1;
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at),
                    method.DeclaringType.GetGenericArguments(),
                    ofMethod
                );
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
