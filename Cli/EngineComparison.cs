using BayesFish.Diagnostics;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Fitting.Review;
using BayesFish.Inference;

namespace BayesFish.Cli;

/// <summary>Compares the engines in the background, or with one thread when the answer is asked for.</summary>
internal sealed class EngineComparison : IDisposable
{
    private readonly Lazy<(EngineAgreement? Agreement, Check Check)> outcome;
    private readonly SpareThread? running;

    public EngineComparison(Fit fit)
    {
        outcome = new(() => EngineAgreement.Try(fit));
        running = fit.Options.Threads > 1 ? SpareThread.Lend(Compare) : null;
    }

    /// <summary>Waits for the comparison.</summary>
    public FitReview AddTo(FitReview review) => new(review, outcome.Value.Agreement, outcome.Value.Check);

    /// <summary>Waits, since a process that ends while a native library loads may crash.</summary>
    public void Dispose() => running?.Dispose();

    private void Compare()
    {
        try
        {
            _ = outcome.Value;
        }
        catch (Exception)
        {
            // It is thrown again to whoever asks for the outcome.
        }
    }
}
