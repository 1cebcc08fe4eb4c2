using Microsoft.Playwright;

namespace LevyCredit.Tests.Reports;

/// <summary>Each kind of report, opened in a real browser.</summary>
[Trait("Category", "System")]
public sealed class BrowserTests
{
    private const string Hostile = "<img src=x onerror=alert(1)><b>";

    // The labels of each chart that overlap one another or leave the picture. Slanted ones share boxes without touching, so only leaving counts there.
    private const string FaultyLabels = """
        () => [...document.querySelectorAll('svg')].flatMap(svg => {
            const frame = svg.getBoundingClientRect();
            const labels = [...svg.querySelectorAll('text')].map(text => ({ text, box: text.getBoundingClientRect() }));
            const slanted = label => /rotate\(-50/.test(label.text.getAttribute('transform') ?? '');
            const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
            return labels.filter(one => one.box.left < frame.left - 1 || one.box.right > frame.right + 1 || one.box.top < frame.top - 1 || one.box.bottom > frame.bottom + 1
                || labels.some(other => other !== one && !slanted(one) && !slanted(other) && meet(one.box, other.box))).map(label => label.text.textContent);
        })
        """;

    [NeedsProgramFact("chromium")]
    public async Task Reports_draw_their_charts_with_no_error_and_no_request()
    {
        using var scratch = new Scratch();
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = NeedsProgramFactAttribute.PathOf("chromium") });
        IPage page = await browser.NewPageAsync(new() { Offline = true });
        List<string> complaints = [];
        page.Console += (_, message) => complaints.Add(message.Text);
        page.PageError += (_, error) => complaints.Add(error);
        page.Request += (_, request) => complaints.AddRange(request.IsNavigationRequest ? [] : [request.Url]);

        foreach (var (index, words) in Commands(scratch).Index())
        {
            string path = scratch.PathOf(Invariant($"report{index}.html"));
            ToolResult result = Tool.Run([.. words, "--report", path]);
            Assert.True(result.Code == 0, $"{words[0]}: {result.Error}");
            await page.GotoAsync(new Uri(path).AbsoluteUri);

            Assert.True(await page.Locator("figure svg :is(polyline, polygon, ellipse, rect)").CountAsync() > 3, $"{words[0]} draws nothing.");
            Assert.Empty(await page.EvaluateAsync<string[]>(FaultyLabels));
            Assert.Equal(0, await page.Locator("img, b, script").CountAsync());
            Assert.Contains($" {words[0]} ", await page.Locator("footer").InnerTextAsync(), StringComparison.Ordinal);
            Assert.Empty(complaints);
        }

        Assert.Contains(Hostile, await page.Locator("figure").First.InnerTextAsync(), StringComparison.Ordinal);
    }

    private static string[][] Commands(Scratch scratch) =>
    [
        ["calibrate", Repository.Example("cdx-ig15-2010-11-02.csv"), "--rate", "1.5%", "--model", "gaussian"],
        ["curve", scratch.Write("pool.csv", $"name,1y,5y\n{Hostile},50,80\nB,60,120\n"), "--date", "2025-03-20", "--rate", "3%"],
    ];
}
