using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PepLab.Numerics;

/// <summary>
/// Arrays of numbers that ask Linux for huge pages. A large matrix then takes a five-hundredth of the page faults.
/// </summary>
internal static unsafe partial class LargeArray
{
    private const nint HugePage = 2 << 20;

    /// <summary>MADV_HUGEPAGE.</summary>
    private const int WantsHugePages = 14;

    public static T[] Zeros<T>(int length) => Advised(new T[length]);

    public static T[] Uninitialized<T>(int length) => Advised(GC.AllocateUninitializedArray<T>(length));

    private static T[] Advised<T>(T[] array)
    {
        nint bytes = (nint)array.Length * Unsafe.SizeOf<T>();
        if (bytes >= 2 * HugePage && OperatingSystem.IsLinux())
        {
            fixed (void* start = array)
            {
                nint first = ((nint)start + HugePage - 1) & -HugePage, end = ((nint)start + bytes) & -HugePage;
                // It is only advice, so a refusal changes nothing.
                _ = Advise(first, end - first, WantsHugePages);
            }
        }
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);
}
