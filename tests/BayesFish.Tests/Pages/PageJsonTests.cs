using BayesFish.Diagnostics.Reporting.Figures;
using BayesFish.Diagnostics.Reporting.Pages;

namespace BayesFish.Tests.Pages;

public sealed class PageJsonTests
{
    [Theory]
    [InlineData(typeof(Block))]
    [InlineData(typeof(Layer))]
    public void EveryKind_IsSavedUnderItsName(Type family)
    {
        var kinds = family.Assembly.GetTypes().Where(type => type.IsSubclassOf(family)).Select(type => type.Name);

        var saved = PageJson.Default.GetTypeInfo(family)!.PolymorphismOptions!.DerivedTypes;

        Assert.Equal(kinds.Order(), saved.Select(kind => (string)kind.TypeDiscriminator!).Order());
    }
}
