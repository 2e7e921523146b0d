using System.Text.Json.Serialization;
using BayesFish.Diagnostics.Studies.ClosedLoop;
using BayesFish.Diagnostics.Studies.Estimators;

namespace BayesFish.Diagnostics.Runs.Batches;

/// <summary>How the files of a batch's work folder are read and written, without reflection.</summary>
[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(StoreLabel))]
[JsonSerializable(typeof(Replicate))]
[JsonSerializable(typeof(LoopRun[]))]
internal sealed partial class JobJson : JsonSerializerContext;
