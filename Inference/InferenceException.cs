namespace BayesFish.Inference;

/// <summary>A posterior that cannot be fitted at all. The message names the part at fault in the user's terms.</summary>
internal sealed class InferenceException(string message) : Exception(message);
