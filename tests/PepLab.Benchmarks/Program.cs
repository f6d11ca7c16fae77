using System.Reflection;

// Each suite is a class named ...Suite with a static Run(string[]).
var suites = Assembly.GetExecutingAssembly().GetTypes().Where(type => type.Name.EndsWith("Suite", StringComparison.Ordinal))
    .ToDictionary(type => type.Name[..^"Suite".Length].ToLowerInvariant(), type => type.GetMethod("Run")!.CreateDelegate<Action<string[]>>());
if (args.Length == 0 || !suites.TryGetValue(args[0], out Action<string[]>? run))
{
    Console.Error.WriteLine($"Name a suite: {string.Join(", ", suites.Keys.Order())}.");
    return 2;
}
run(args[1..]);
return Environment.ExitCode;
