using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A scheduled program with its values given places in memory.</summary>
/// <remarks>
/// Slots hold the inputs, then the outputs, then working values. Constant i is slot -1 - i. A working slot is used
/// again as soon as its value is dead, which keeps the working set in cache.
/// </remarks>
internal sealed class Listing
{
    private const int Unassigned = int.MinValue;

    public Listing(ScalarProgram program)
    {
        var graph = program.Graph;
        var outputs = program.Outputs;
        InputCount = program.Inputs.Length + program.Data.Length;
        OutputCount = outputs.Length;
        SlotCount = InputCount + OutputCount;
        var schedule = Scheduler.Schedule(program);
        var slots = new int[graph.Count];
        var lastUse = new int[graph.Count];
        Array.Fill(slots, Unassigned);
        for (var i = 0; i < InputCount; i++)
        {
            slots[i < program.Inputs.Length ? program.Inputs[i] : program.Data[i - program.Inputs.Length]] = i;
        }

        for (var i = 0; i < schedule.Length; i++)
        {
            for (var k = schedule[i].Arity - 1; k >= 0; k--)
            {
                lastUse[schedule[i][k]] = i;
            }
        }

        var constants = new List<double>();
        int SlotOf(int node)
        {
            if (slots[node] == Unassigned && graph[node].Op == Op.Constant)
            {
                constants.Add(graph[node].Value);
                slots[node] = -constants.Count;
            }

            return slots[node];
        }

        // A computed output goes straight to its slot. One that is an input, a constant or a repeat is copied at the
        // end.
        var copies = new Instruction[OutputCount];
        var copied = 0;
        for (var i = 0; i < OutputCount; i++)
        {
            if (SlotOf(outputs[i]) == Unassigned)
            {
                slots[outputs[i]] = InputCount + i;
            }
            else
            {
                copies[copied++] = new(Code.Copy, InputCount + i, slots[outputs[i]]);
            }
        }

        var free = new Stack<int>();
        for (var i = 0; i < schedule.Length; i++)
        {
            var step = schedule[i];
            var arity = schedule[i].Arity;
            for (var k = 0; k < arity; k++)
            {
                if (lastUse[step[k]] == i && SlotOf(step[k]) >= InputCount + OutputCount)
                {
                    free.Push(slots[step[k]]);
                    lastUse[step[k]] = -1;
                }
            }

            if (slots[step.Target] == Unassigned)
            {
                slots[step.Target] = free.TryPop(out var slot) ? slot : SlotCount++;
            }

            schedule[i] = new(
                step.Code,
                slots[step.Target],
                SlotOf(step.A),
                arity > 1 ? SlotOf(step.B) : 0,
                arity > 2 ? SlotOf(step.C) : 0
            );
        }

        Instructions = copied == 0 ? schedule : [.. schedule, .. copies.AsSpan(0, copied)];
        Constants = [.. constants];
    }

    public int InputCount { get; }

    public int OutputCount { get; }

    public int SlotCount { get; }

    public Instruction[] Instructions { get; }

    public double[] Constants { get; }
}
