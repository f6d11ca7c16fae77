import { descent, expect, read, slow, test } from "./fixtures.ts";

test("Stop ends the worker, keeps the text, and the next run works", async ({ app, page }) => {
  const ended = new Promise((resolve) => page.workers()[0].once("close", resolve));
  await app.write(slow);
  await app.button("Certify").click();
  await expect(page.getByRole("progressbar", { name: "Certifying" })).toBeVisible();
  await app.button("Stop").click();
  expect(await app.verdict.textContent()).toMatch(/^stopped/);
  await ended;
  await expect(page.getByRole("progressbar")).toBeHidden();
  expect(await app.text()).toBe(slow);

  await app.write(descent);
  await app.button("Certify").click();
  await expect(app.verdict).toHaveText(/^certified .* <= 1\/10 /);
});

test("a new run takes the place of one that is under way, and shows the solver's progress", async ({ app, page }) => {
  await app.write(slow);
  await app.button("Certify").click();
  await expect(page.getByRole("progressbar", { name: "Certifying" })).toBeVisible();

  const fractions = await page.getByRole("progressbar").evaluateHandle((bar: HTMLProgressElement) => {
    const seen: number[] = [];
    new MutationObserver(() => seen.push(bar.position)).observe(bar, { attributes: true });
    return seen;
  });
  await app.write(descent);
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^certified .* <= 1\/10 /);
  expect((await fractions.jsonValue()).filter((fraction) => fraction > 0 && fraction < 1)).not.toEqual([]);
});

test("a verdict stands when the plots after it are stopped", async ({ app, page }) => {
  await app.choose("fista");
  await app.field("N").fill("6");
  // Stop is pressed from within the page, before the next step can answer.
  await app.verdict.evaluate((verdict) => {
    new MutationObserver(() => {
      if (verdict.textContent) {
        document.getElementById("stop")?.click();
      }
    }).observe(verdict, { childList: true });
  });
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^certified/);
  await expect(page.getByText("Stopped before the rest was ready.")).toBeVisible();
  await expect(page.getByRole("link", { name: "Download certificate" })).toBeVisible();
});

test("the time limit ends work that reads no clock, and the model can be taken along", async ({ app }) => {
  await app.write(slow);
  await app.field("Time limit (s)").fill("0.5");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^error: The time limit of 0.5 s was reached.*peplab certify model.pep/s);
  expect(read(await app.download("model.pep"))).toBe(slow);
  expect(await app.text()).toBe(slow);
});

test("a model that is too large is refused, with the command to run instead", async ({ app }) => {
  await app.choose("gradient-descent");
  await app.field("h").fill("1/2");
  await app.field("N").fill("4000");
  await app.run("Certify");
  await expect(app.verdict).toHaveText(
    /^error: .*too large for a browser.*peplab certify gradient-descent -N 4000 --set h=1\/2/s,
  );

  // The command line would refuse this too, and the browser's stack must hold until the language's limit.
  await app.write("def g(n) = g(n + 1)\nmaximize g(0)");
  await app.run("Certify");
  await expect(app.verdict).toContainText("Does a recursion never end?");
  await expect(app.verdict).not.toContainText("run this instead");
});

test("a worker that dies or cannot load is reported, and the text is kept", async ({ app, page, context }) => {
  await app.write(descent);
  await page.workers()[0].evaluate(() => {
    JSON.parse = () => {
      throw new RangeError("Out of memory.");
    };
  });
  await context.route("**/worker.js", (route) => route.abort());
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^error: (The browser ended the work|PepLab could not be started)/);
  await app.run("Certify");
  await expect(app.verdict).toHaveText(/^error: PepLab could not be started/);
  expect(await app.text()).toBe(descent);

  await context.unrouteAll();
  await app.button("Certify").click();
  await expect(app.verdict).toHaveText(/^certified/);
});
