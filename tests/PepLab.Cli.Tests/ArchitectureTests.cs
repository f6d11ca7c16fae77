using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace PepLab.Cli.Tests;

/// <summary>The borders that docs/architecture.md draws are those of the code.</summary>
public sealed class ArchitectureTests
{
    private static readonly string Manual = File.ReadAllText(Path.Combine(TestPaths.Repository, "docs", "architecture.md"));

    /// <summary>Those of the solution. The web page is built apart from it, since it needs Node.</summary>
    private static readonly string[] Projects =
        [.. Regex.Matches(File.ReadAllText(Path.Combine(TestPaths.Repository, "PepLab.sln")), @"""src\\PepLab\.(\w+)\\").Select(path => path.Groups[1].Value)];

    [Fact]
    public void A_project_opens_its_internals_to_those_that_use_them_and_the_manual_shows_which()
    {
        string[][] rows = [.. Manual.Split('\n').SkipWhile(line => !line.StartsWith("| uses →", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|')).Select(line => line.Split('|', StringSplitOptions.TrimEntries))];
        string[] drawn = [.. rows.SelectMany(row => row.Index().Where(cell => cell.Item == "●").Select(cell => $"{row[1]} > {rows[0][cell.Index]}"))];
        string[] opened = [.. from owner in Projects from user in Projects where Opens(Load(owner), Load(user)) select $"{user} > {owner}"];
        string[] used = [.. from user in Projects from owner in Projects where user != owner && UsesInternals(Load(user), Load(owner)) select $"{user} > {owner}"];
        Assert.Empty(opened.Except(used));
        Assert.Empty(opened.Except(drawn).Concat(drawn.Except(opened)));
    }

    [Fact]
    public void A_folder_of_Analysis_uses_only_those_before_it()
    {
        List<string> order = [.. Regex.Matches(Manual, @"(?m)^\| `([\w/]+)/` \|").Select(row => row.Groups[1].Value)];
        string project = Path.Combine(TestPaths.Repository, "src", "PepLab.Analysis");
        IEnumerable<string> jobs = Directory.GetDirectories(project).Select(Path.GetFileName).Except(["bin", "obj", "Certification"]);
        IEnumerable<string> stages = Directory.GetDirectories(Path.Combine(project, "Certification")).Select(stage => $"Certification/{Path.GetFileName(stage)}");
        Assert.Equal(jobs.Concat(stages).Order(), order.Order());
        Assert.Empty(
            from folder in order
            from file in Directory.GetFiles(Path.Combine(project, folder), "*.cs", SearchOption.AllDirectories)
            from later in order.Skip(order.IndexOf(folder) + 1)
            where Regex.IsMatch(File.ReadAllText(file), $@"using (static )?PepLab\.Analysis\.{Path.GetFileName(later)}\b")
            select $"{Path.GetFileName(file)} uses {later}");
    }

    private static Assembly Load(string project) => Assembly.Load(project == "Cli" ? "peplab" : $"PepLab.{project}");

    private static bool Opens(Assembly owner, Assembly user) =>
        owner.GetCustomAttributes<InternalsVisibleToAttribute>().Any(friend => friend.AssemblyName == user.GetName().Name);

    private static bool UsesInternals(Assembly user, Assembly owner)
    {
        using var image = new PEReader(File.OpenRead(user.Location));
        MetadataReader metadata = image.GetMetadataReader();
        IEnumerable<EntityHandle> references = metadata.TypeReferences.Select(type => (EntityHandle)type).Concat(
            metadata.MemberReferences.Where(member => metadata.GetMemberReference(member).Parent.Kind == HandleKind.TypeReference)
                .Select(member => (EntityHandle)member));
        return references.Select(reference => user.ManifestModule.ResolveMember(MetadataTokens.GetToken(reference)))
            .Any(member => member.Module.Assembly == owner && member is Type { IsVisible: false } or MethodBase { IsAssembly: true } or FieldInfo { IsAssembly: true });
    }
}
