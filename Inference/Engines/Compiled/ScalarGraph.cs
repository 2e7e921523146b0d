using System.Numerics;
using System.Runtime.CompilerServices;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>
/// One scalar operation. Operands are indices of earlier nodes, or -1. An input's value is its serial number.
/// </summary>
internal readonly record struct ScalarNode(Op Op, int A = -1, int B = -1, int C = -1, double Value = 0)
{
    public bool IsLeaf => Op is Op.Constant or Op.Input;

    /// <summary>How many operands it has. Each absent one shifts to -1.</summary>
    public int Arity
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 3 + (A >> 31) + (B >> 31) + (C >> 31);
    }

    public int this[int operand]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            operand == 0 ? A
            : operand == 1 ? B
            : C;
    }

    public bool Equals(ScalarNode other) =>
        Op == other.Op && A == other.A && B == other.B && C == other.C && Value.Equals(other.Value);

    public override int GetHashCode() => (((int)Op * 31 + A) * 92821 + B) * 486187739 + C + Value.GetHashCode();
}

/// <summary>Scalar operations, with constants folded and each distinct operation present once.</summary>
/// <remarks>
/// An operation is sought among the few that have the same latest operand, which lie close by in memory. Only leaves,
/// and the many users of one node, go through a hash table.
/// </remarks>
internal sealed class ScalarGraph
{
    private const int LongestList = 6;

    private ScalarNode[] nodes;
    private Users[] users;

    // Open addressing. An entry is a node's index plus 1.
    private int[] table;
    private int hashed;

    public ScalarGraph(int capacity = 1024)
    {
        nodes = new ScalarNode[capacity];
        users = new Users[capacity];
        table = new int[1024];
    }

    /// <summary>A copy that can grow by itself, with room to become so many times as large.</summary>
    public ScalarGraph(ScalarGraph other, int growth)
    {
        nodes = other.nodes;
        users = other.users;
        table = [.. other.table];
        hashed = other.hashed;
        Count = other.Count;
        MoveTo(growth * Count + 1);
    }

    public int Count { get; private set; }

    public ref readonly ScalarNode this[int node] => ref nodes[node];

    public int[] NewInputs(int count) => Arrays.Of(count, _ => Append(new(Op.Input, Value: Count)));

    public int Constant(double value) => Hashed(new(Op.Constant, Value: value));

    /// <summary>The node for an elementwise operation, or a simpler one of the same value.</summary>
    public int Make(Op op, int a, int b = -1, int c = -1)
    {
        // Most operations are of this kind, to which no rule below applies but that on order.
        if (b >= 0 && c < 0 && a != b && IsPlain(a) && IsPlain(b))
        {
            return op is Op.Add or Op.Multiply && b < a ? Intern(op, b, a, c) : Intern(op, a, b, c);
        }

        if (IsConstant(a) && IsConstant(b) && IsConstant(c))
        {
            return Constant(Arithmetic.Apply(op, ValueOf(a), ValueOf(b), ValueOf(c)));
        }

        // One order for commutative operands, a constant first, lets equal operations meet.
        if (op is Op.Add or Op.Multiply && !IsConstant(a) && (IsConstant(b) || b < a))
        {
            (a, b) = (b, a);
        }

        // Signs move outwards until an addition absorbs them.
        return op switch
        {
            Op.Add when Is(a, 0) => b,
            Op.Add when IsNegated(b) => Make(Op.Subtract, a, nodes[b].A),
            Op.Add when IsNegated(a) => Make(Op.Subtract, b, nodes[a].A),
            Op.Subtract when Is(a, 0) => Make(Op.Negate, b),
            Op.Subtract when IsConstant(b) => Make(Op.Add, a, Constant(-ValueOf(b))),
            Op.Subtract when IsNegated(b) => Make(Op.Add, a, nodes[b].A),
            Op.Subtract when IsNegated(a) => Make(Op.Negate, Make(Op.Add, nodes[a].A, b)),
            Op.Multiply or Op.Divide when Is(a, 0) => a,
            Op.Multiply when Is(a, 1) => b,
            Op.Multiply when Is(a, -1) => Make(Op.Negate, b),
            Op.Multiply when IsConstant(a) && nodes[b].Op == Op.Multiply && IsConstant(nodes[b].A) => Make(
                Op.Multiply,
                Constant(ValueOf(a) * ValueOf(nodes[b].A)),
                nodes[b].B
            ),
            Op.Add when a == b => Make(Op.Multiply, Constant(2), a),
            Op.Divide when IsConstant(b) => Make(Op.Multiply, a, Constant(1 / ValueOf(b))),
            Op.Multiply or Op.Divide when IsNegated(a) => Make(Op.Negate, Make(op, nodes[a].A, b)),
            Op.Multiply or Op.Divide when IsNegated(b) => Make(Op.Negate, Make(op, a, nodes[b].A)),
            Op.Negate when IsNegated(a) => nodes[a].A,
            Op.Log when nodes[a].Op == Op.Exp => nodes[a].A,
            Op.IfPositive when IsConstant(a) || b == c => ValueOf(a) > 0 ? b : c,
            _ => Intern(op, a, b, c),
        };
    }

    /// <summary>
    /// A sum with its constants gathered into one, such as those of the densities of all observations.
    /// </summary>
    public int Accumulate(int total, int term)
    {
        var offset = 0.0;
        int Varying(int node)
        {
            for (; nodes[node].Op == Op.Add && IsConstant(nodes[node].A); node = nodes[node].B)
            {
                offset += ValueOf(nodes[node].A);
            }

            offset += IsConstant(node) ? ValueOf(node) : 0;
            return IsConstant(node) ? Constant(0) : node;
        }

        var sum = Make(Op.Add, Varying(total), Varying(term));
        return Make(Op.Add, Constant(offset), sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsConstant(int node) => node < 0 || nodes[node].Op == Op.Constant;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueOf(int node) => node < 0 ? 0 : nodes[node].Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Is(int node, double value) => IsConstant(node) && ValueOf(node) == value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNegated(int node) => nodes[node].Op == Op.Negate;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlain(int node) => nodes[node].Op is not (Op.Constant or Op.Negate);

    private int Intern(Op op, int a, int b, int c)
    {
        var latest = Math.Max(a, Math.Max(b, c));
        var listed = 0;
        for (var user = users[latest].First; user > 0; user = users[user].Next)
        {
            ref readonly var other = ref nodes[user];
            if (other.Op == op && other.A == a && other.B == b && other.C == c)
            {
                return user;
            }

            listed++;
        }

        if (listed == LongestList)
        {
            return Hashed(new(op, a, b, c));
        }

        var node = Append(new(op, a, b, c));
        users[node].Next = users[latest].First;
        users[latest].First = node;
        return node;
    }

    private int Hashed(in ScalarNode node)
    {
        // The table is at most half full, and a power of 2 long.
        if (2 * hashed >= table.Length)
        {
            var entries = table;
            table = new int[4 * table.Length];
            foreach (var entry in Array.FindAll(entries, entry => entry > 0))
            {
                table[PlaceOf(nodes[entry - 1])] = entry;
            }
        }

        var place = PlaceOf(node);
        if (table[place] == 0)
        {
            table[place] = Append(node) + 1;
            hashed++;
        }

        return table[place] - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(in ScalarNode node)
    {
        if (Count == nodes.Length)
        {
            MoveTo(2 * Count);
        }

        nodes[Count] = node;
        return Count++;
    }

    private void MoveTo(int capacity)
    {
        var moreNodes = GC.AllocateUninitializedArray<ScalarNode>(capacity);
        var moreUsers = new Users[capacity];
        Array.Copy(nodes, moreNodes, Count);
        Array.Copy(users, moreUsers, Count);
        nodes = moreNodes;
        users = moreUsers;
    }

    private int PlaceOf(in ScalarNode node)
    {
        // Knuth's multiplicative hashing, whose high bits are the good ones.
        var place = (int)((uint)node.GetHashCode() * 2654435769 >> (32 - BitOperations.Log2((uint)table.Length)));
        while (table[place] != 0 && !nodes[table[place] - 1].Equals(node))
        {
            place = (place + 1) & (table.Length - 1);
        }

        return place;
    }

    /// <summary>The links of the lists of nodes that share a latest operand. A list ends in 0.</summary>
    /// <param name="First">Of the nodes whose latest operand is this one.</param>
    /// <param name="Next">In the list that this node is in.</param>
    private record struct Users(int First, int Next);
}
