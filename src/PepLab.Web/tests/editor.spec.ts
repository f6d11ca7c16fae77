import { descent, expect, peplab, test } from "./fixtures.ts";

function listed(...words: string[]): string[] {
  const { rows } = JSON.parse(peplab("list", ...words, "--json"));
  return rows.map((row) => row.name).sort();
}

test("the gallery finds what peplab list finds, and opens it", async ({ app, page }) => {
  const names = async () => (await page.getByRole("dialog").locator("strong").allTextContents()).sort();
  await app.button("Gallery").click();
  expect(await names()).toEqual(listed("--kind", "model"));
  await page.getByRole("searchbox").fill("DRORI gradient");
  expect(await names()).toEqual(listed("DRORI", "gradient", "--kind", "model"));
  await page.getByRole("searchbox").fill("no such words");
  await expect(page.getByText("Nothing matches.")).toBeVisible();

  await page.getByRole("searchbox").fill("teboulle");
  await page.getByRole("button", { name: /^gradient-descent convex/ }).click();
  expect(await app.text()).toBe(peplab("show", "gradient-descent"));
  await expect(app.field("h")).toHaveValue("1");
});

test("the editor highlights, and completes from the catalog", async ({ app, page }) => {
  await app.write("param a = 2.5 # why\noperator M : monotone()\nb = sqrt(a)\nmean = 1");
  await expect(page.locator(".tok-keyword")).toHaveText(["param", "operator"]);
  await expect(page.locator(".tok-className")).toHaveText(["monotone"]);
  await expect(page.locator(".tok-macroName")).toHaveText(["sqrt"]);
  await expect(page.locator(".tok-number")).toHaveText(["2.5", "1"]);
  await expect(page.locator(".tok-comment")).toHaveText(["# why"]);

  const offered = page.locator(".cm-completionLabel");
  for (const kind of ["function", "operator"]) {
    await app.write(`${kind} f : `);
    await page.keyboard.press("Control+Space");
    await expect.poll(async () => (await offered.allTextContents()).sort()).toEqual(listed("--kind", kind));
  }

  await app.write("x =");
  await page.keyboard.type(" resolv");
  await page.getByRole("option", { name: /^resolvent\s*\(M, step, x\)/ }).click();
  expect(await app.text()).toBe("x = resolvent");

  await app.write("claim 1 /");
  await page.keyboard.type(" N\n", { delay: 250 });
  expect(await app.text()).toBe("claim 1 / N\n");
});

test("errors are marked at their place, those of syntax without a button", async ({ app, page }) => {
  const marked = page.locator(".cm-lintRange-error");
  await app.write(descent.replace("maximize", "maximise"));
  await expect(marked).toHaveText(["maximise"]);
  await marked.hover();
  await expect(page.locator(".cm-diagnostic")).toContainText("maximize");
  await expect(app.verdict).toBeEmpty();

  await app.write(descent.replace("x - xs", "x - solution"));
  for (const button of ["Certify", "Prove"]) {
    await app.run(button);
    await expect(app.verdict).toHaveText(/^error: model.pep:6:19: at 'solution'/);
    await expect(marked).toHaveText(["solution"]);
  }
  await app.write(descent);
  await expect(marked).toHaveCount(0);
});

test("each parameter has a field, and each entry of a list", async ({ app, page }) => {
  await app.write(
    "param r = 1\nparam w = [1, 2 * r]\nx = point()\nassume sqnorm(x) <= w[1] + w[2]\nmaximize sqnorm(x)\nclaim w[1] + w[2]",
  );
  await expect(page.getByRole("group", { name: "Parameters" }).locator("label")).toHaveText(["r", "w[1]", "w[2]"]);
  await expect(app.field("w[2]")).toHaveValue("2 * r");
  await app.field("r").fill("3");
  await app.field("w[1]").fill("10");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^certified +sqnorm\(x\) <= 16 /);
});

test("the text and the fields survive a reload, and typed text survives opening a model", async ({ app, page }) => {
  await app.write(descent);
  await app.field("L").fill("7");
  await page.reload();
  expect(await app.text()).toBe(descent);
  await expect(app.field("L")).toHaveValue("7");

  await app.choose("fista");
  await page.reload();
  await expect(app.model).toContainText("FISTA");
  await app.button("Restore my text").click();
  expect(await app.text()).toBe(descent);
});

test("the page works where the browser keeps nothing, and says so", async ({ app, page }) => {
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await app.write(descent);
  await expect(page.getByRole("alert")).toContainText("a reload would lose it");
  await app.button("Certify").click();
  await expect(app.verdict).toHaveText(/^certified/);
});
