using BayesFish.Benchmarks;

MathNet.Numerics.Control.UseSingleThread();
var benchmarks = new Dictionary<string, Action<string[]>>
{
    ["alarms"] = Alarms.Run,
    ["calibration"] = Calibration.Run,
    ["chains"] = ChainBenchmark.Run,
    ["engines"] = EngineBenchmark.Run,
    ["frequencies"] = FrequencyBenchmark.Run,
    ["kernels"] = KernelBenchmark.Run,
    ["laplace"] = LaplaceBenchmark.Run,
    ["loop"] = LoopBenchmark.Run,
    ["peers"] = Peers.Run,
    ["process"] = ProcessBenchmark.Run,
    ["study"] = StudyBenchmark.Run,
    ["sweep"] = SweepBenchmark.Run,
    ["unrolling"] = UnrollingBenchmark.Run,
    ["years"] = YearsBenchmark.Run,
};
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out var benchmark))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys)}. See docs/performance.md.");
    return 2;
}

benchmark(args[1..]);
return Environment.ExitCode;
