using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A scheduled program with its values given places in memory.</summary>
/// <remarks>
/// Slots hold the inputs, then the outputs, then working values. Constant i is slot -1 - i. A working slot is used again as soon
/// as its value is dead, which keeps the working set in cache.
/// </remarks>
internal sealed class Listing
{
    private const int Unassigned = int.MinValue;

    public Listing(ScalarGraph graph)
    {
        InputCount = graph.InputCount;
        OutputCount = graph.Outputs.Length;
        SlotCount = InputCount + OutputCount;
        var schedule = Scheduler.Schedule(graph);
        var slots = new int[graph.Nodes.Length];
        var lastUse = new int[graph.Nodes.Length];
        for (var node = 0; node < slots.Length; node++)
        {
            slots[node] = node < InputCount ? node : Unassigned;
        }

        for (var i = 0; i < schedule.Count; i++)
        {
            for (var k = 0; k < schedule[i].Arity; k++)
            {
                lastUse[schedule[i][k]] = i;
            }
        }

        var constants = new List<double>();
        int SlotOf(int node)
        {
            if (slots[node] == Unassigned && graph.Nodes[node].Op == Op.Constant)
            {
                constants.Add(graph.Nodes[node].Value);
                slots[node] = -constants.Count;
            }

            return slots[node];
        }

        // A computed output goes straight to its slot. One that is an input, a constant or a repeat is copied at the end.
        var copies = new List<Instruction>();
        for (var i = 0; i < OutputCount; i++)
        {
            if (SlotOf(graph.Outputs[i]) == Unassigned)
            {
                slots[graph.Outputs[i]] = InputCount + i;
            }
            else
            {
                copies.Add(new(Code.Copy, InputCount + i, slots[graph.Outputs[i]]));
            }
        }

        var free = new Stack<int>();
        for (var i = 0; i < schedule.Count; i++)
        {
            var step = schedule[i];
            for (var k = 0; k < step.Arity; k++)
            {
                if (lastUse[step[k]] == i && SlotOf(step[k]) >= InputCount + OutputCount)
                {
                    free.Push(slots[step[k]]);
                    lastUse[step[k]] = -1;
                }
            }

            if (slots[step.Target] == Unassigned)
            {
                slots[step.Target] = free.Count > 0 ? free.Pop() : SlotCount++;
            }

            var (b, c) = (step.Arity > 1 ? SlotOf(step.B) : 0, step.Arity > 2 ? SlotOf(step.C) : 0);
            schedule[i] = new(step.Code, slots[step.Target], SlotOf(step.A), b, c);
        }

        Instructions = [.. schedule, .. copies];
        Constants = [.. constants];
    }

    public int InputCount { get; }

    public int OutputCount { get; }

    public int SlotCount { get; }

    public Instruction[] Instructions { get; }

    public double[] Constants { get; }
}
