import { descent, expect, peplab, read, test } from "./fixtures.ts";

test("the opening example is proved, set, plotted and saved as the command line does it", async ({ app, page }) => {
  await app.run("Prove");
  await expect(app.verdict).toHaveText(/^proved .*\/N\^2 +for every N >= 1/);
  expect(await app.verdict.textContent()).toBe(peplab("prove", "appm"));

  const proof = page.getByRole("article");
  await expect(proof.locator("strong").first()).toHaveText("Theorem.");
  await expect(proof.locator(".katex-display").first()).toBeVisible();
  await expect(proof.locator(".katex-error")).toHaveCount(0);
  await expect(proof).not.toContainText("$");

  expect(await app.plot(/worst case/)).toContain("the measure is 0.01");
  expect(await app.plot(/against N/)).toMatch(/certified bound.*claim/s);

  expect(peplab("verify", await app.download("certificate"))).toMatch(/^valid\n/);
  for (const [label, name] of [
    ["LaTeX", "expected.tex"],
    ["Coq file", "expected.v"],
  ]) {
    const expected = test.info().outputPath(name);
    peplab("prove", "appm", "--proof", expected);
    expect(read(await app.download(label))).toBe(read(expected));
  }
});

test("Certify takes the fields' values, and its certificate passes peplab verify", async ({ app, page }) => {
  await app.write(descent);
  await app.field("L").fill("3/2");
  await app.field("N").fill("3");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^certified +f\(x\) - f\(xs\) <= 3\/28 .*claim +3\/28: proved/s);
  await expect(page.getByText("peplab certify model.pep -N 3 --set L=3/2")).toBeVisible();
  await expect(page.getByRole("article").locator(".katex-display").first()).toBeVisible();
  expect(await app.plot(/worst case/)).toContain("the measure is 0.107143");
  expect(await app.plot(/against N/)).toMatch(/certified bound.*claim/s);

  const verdict = JSON.parse(peplab("verify", await app.download("certificate"), "--json"));
  expect(verdict).toMatchObject({ valid: true, bound: "3/28" });
  expect(read(await app.download("LaTeX"))).toMatch(/^\\documentclass.*\\tfrac\{3\}\{28\}/s);
  expect(read(await app.download("Coq file"))).toContain("Theorem bound");

  const outdated = page.getByText("have changed since this result");
  await expect(outdated).toBeHidden();
  await app.field("N").fill("4");
  await expect(outdated).toBeVisible();
  await app.field("N").fill("3");
  await expect(outdated).toBeHidden();
});

test("Prove leaves a parameter free, and passes over N", async ({ app }) => {
  await app.field("N").fill("2");
  await app.field("Leave free").fill("lambda=1..2");
  await app.button("Prove").click();
  await expect(app.verdict).toHaveText(/^proved .*lambda/);
  expect(await app.verdict.textContent()).toBe(peplab("prove", "appm", "--for", "lambda=1..2"));
});

test("a false claim is refuted, and the plot marks where", async ({ app }) => {
  await app.write(descent.replace("4 * N + 2", "5 * N + 2"));
  await app.run("Certify");
  await expect(app.verdict).toContainText("1/12: refuted");
  expect(await app.plot(/against N/)).toContain("the claim does not stand at 5 of 5 points");
});

test("what cannot be written or drawn is named, and the rest is there", async ({ app, page }) => {
  await app.write("x = point()\nprint 2 * 21\nassume sqnorm(x) <= exp(1)\nmaximize sqnorm(x)");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^certified +sqnorm\(x\) <= 2\.71828/);
  await expect(page.getByRole("listitem").filter({ hasText: "2 * 21 = 42" })).toBeVisible();
  await expect(page.getByText("There is no Coq file.")).toBeVisible();
  await expect(page.getByText("The model has no parameter N.")).toBeVisible();
  await expect(page.getByRole("link", { name: "Download LaTeX" })).toBeVisible();
});

test("a field that makes no sense is refused by name", async ({ app }) => {
  await app.field("lambda").fill("one");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^error: Cannot set lambda=one/);
  await app.field("Time limit (s)").fill("0");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^error: The time limit must be a positive number/);
});
