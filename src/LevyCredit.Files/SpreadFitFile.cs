using System.Text.Json;
using LevyCredit.Files.Stored;
using LevyCredit.Specification;
using LevyCredit.SpreadDynamics;

namespace LevyCredit.Files;

/// <summary>A converged fit to index options, as a file holds it.</summary>
/// <param name="Label">The model as it was asked for, such as <c>variance-gamma</c>.</param>
/// <param name="Models">Each index's model, in the order of the file's indices.</param>
/// <param name="RmsMiss">The root mean square miss in premium, as a fraction of notional.</param>
public sealed record SavedSpreadFit(string Label, IReadOnlyList<SpreadModel> Models, double RmsMiss);

/// <summary>Spread dynamics fitted to index options, for baskets and deals to use.</summary>
/// <param name="Indices">The indices' names.</param>
/// <param name="Fits">The fits, best first.</param>
/// <param name="Correlation">The correlations of the log-returns; null when none were given.</param>
public sealed record SpreadFitFile(IReadOnlyList<string> Indices, IReadOnlyList<SavedSpreadFit> Fits, CorrelationMatrix? Correlation)
{
    private const string Remedy = "levy index-option calibrate --out";

    /// <summary>Opens a spread fit file of this release or an earlier one.</summary>
    /// <exception cref="InvalidInputException">The file is missing, damaged, or from a later release.</exception>
    public static SpreadFitFile Load(string path)
    {
        string text = UserFile.ReadText(path);
        try
        {
            StoredHeader? header = JsonSerializer.Deserialize(text, StoredJson.Default.StoredHeader);
            if (header?.Format != StoredSpreadFits.FormatName || header.Version < 1)
                throw new InvalidInputException($"This is not a fit to index options. Make one with {Remedy}.");
            if (header.Version > StoredSpreadFits.CurrentVersion)
                throw new InvalidInputException(
                    Invariant($"It has format version {header.Version}, and this release reads up to {StoredSpreadFits.CurrentVersion}. Update levy."));
            return JsonSerializer.Deserialize(text, StoredSpreadJson.Default.StoredSpreadFits)!.Restore()
                ?? throw new InvalidInputException($"Its fits, indices and correlations do not agree in number. Make it again with {Remedy}.");
        }
        catch (JsonException failure)
        {
            throw new InvalidInputException(
                Invariant($"{path}, line {failure.LineNumber + 1}: this is not a whole fit file. Make it again with {Remedy}."), failure);
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException($"{path}: {refusal.Message}", refusal);
        }
    }

    /// <summary>Writes the file whole or not at all.</summary>
    /// <exception cref="InvalidInputException">The path cannot be written.</exception>
    public void Save(string path) =>
        UserFile.Write(path, stream => JsonSerializer.Serialize(stream, StoredSpreadFits.Of(this), StoredSpreadJson.Default.StoredSpreadFits));

    /// <summary>The fit with a label, or else the best of that family; with no label, the best of all.</summary>
    internal SavedSpreadFit Find(string? label) =>
        Fits.FirstOrDefault(fit => label is null || fit.Label.Equals(label, StringComparison.OrdinalIgnoreCase))
        ?? Fits.FirstOrDefault(fit => fit.Models[0].Name.Equals(label, StringComparison.OrdinalIgnoreCase))
        ?? throw new InvalidInputException($"The fit file has no model '{label}'. It holds {string.Join(", ", Fits.Select(fit => fit.Label))}.");

    internal SpreadModel ModelOf(SavedSpreadFit fit, string index) => fit.Models[PlaceOf(index)];

    internal CorrelationMatrix? CorrelationOf(IReadOnlyList<string> indices) =>
        Correlation is null ? null : CorrelationMatrix.Of(indices.Count, (i, j) => Correlation[PlaceOf(indices[i]), PlaceOf(indices[j])]);

    private int PlaceOf(string index) => Indices.ToList().FindIndex(name => name.Equals(index, StringComparison.OrdinalIgnoreCase)) is >= 0 and var place
        ? place
        : throw new InvalidInputException($"The fit has no index '{index}'.{Spelling.Suggest(index, Indices)} It holds {string.Join(", ", Indices)}.");
}
