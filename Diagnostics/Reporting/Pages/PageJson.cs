using System.Text.Json;
using System.Text.Json.Serialization;

namespace BayesFish.Diagnostics.Reporting.Pages;

/// <summary>How a <see cref="PageFile"/> is read and written, without reflection.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    IncludeFields = true,
    RespectRequiredConstructorParameters = true,
    UseStringEnumConverter = true,
    Converters = [typeof(GridConverter)]
)]
[JsonSerializable(typeof(PageFile))]
[JsonSerializable(typeof(double[][]))]
internal sealed partial class PageJson : JsonSerializerContext
{
    /// <summary>For reading: it also refuses a null where none may be.</summary>
    public static PageJson Strict =>
        field ??= new(new JsonSerializerOptions(Default.Options) { RespectNullableAnnotations = true });

    /// <summary>A grid is a list of its rows.</summary>
    internal sealed class GridConverter : JsonConverter<double[,]>
    {
        public override double[,] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var rows = JsonSerializer.Deserialize(ref reader, Default.DoubleArrayArray);
            if (rows is null || rows.Any(row => row is null || row.Length != rows[0].Length))
            {
                throw new JsonException("The rows of a grid differ in length.");
            }

            var grid = new double[rows.Length, rows.FirstOrDefault()?.Length ?? 0];
            for (var row = 0; row < rows.Length; row++)
            {
                for (var column = 0; column < grid.GetLength(1); column++)
                {
                    grid[row, column] = rows[row][column];
                }
            }

            return grid;
        }

        public override void Write(Utf8JsonWriter writer, double[,] value, JsonSerializerOptions options)
        {
            double[][] rows = [.. value.Cast<double>().Chunk(Math.Max(1, value.GetLength(1)))];
            JsonSerializer.Serialize(writer, rows, Default.DoubleArrayArray);
        }
    }
}
