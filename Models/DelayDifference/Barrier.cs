using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Models.DelayDifference;

/// <summary>Steep walls about the parameters that describe a possible population.</summary>
internal static class Barrier
{
    /// <summary>
    /// Rules out values below a positive floor, and returns the value held at that floor so that the model stays defined.
    /// </summary>
    public static Tensor AtLeast(ModelContext model, string name, Tensor value, Tensor floor)
    {
        model.AddTerm(name, TermKind.Barrier, -5000 * Square(Max(1 - value / floor, 0)));
        return Max(value, floor);
    }
}
