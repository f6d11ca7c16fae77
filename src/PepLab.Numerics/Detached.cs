namespace PepLab.Numerics;

/// <summary>Makes work that seldom looks for a cancellation hear the thread's <see cref="KernelCancellation"/>.</summary>
internal static class Detached
{
    /// <summary>
    /// Runs the work on a thread of its own, which a cancellation leaves behind to end at its next look. So the work
    /// must change nothing that the caller goes on to use.
    /// </summary>
    public static T Run<T>(Func<T> work)
    {
        CancellationToken cancellation = KernelCancellation.Token;
        // A browser has only the one thread.
        if (!cancellation.CanBeCanceled || OperatingSystem.IsBrowser())
        {
            return work();
        }
        Task<T> task =
            Task.Factory.StartNew(WithToken, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task.WaitAny([task], cancellation);
        return task.GetAwaiter().GetResult();

        T WithToken()
        {
            using var kernels = new KernelCancellation(cancellation);
            return work();
        }
    }
}
