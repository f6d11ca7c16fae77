import type { Page } from "@playwright/test";
import axe from "axe-core";
import { expect, slow, test } from "./fixtures.ts";

/** What axe finds against WCAG's levels A and AA, which include names, contrast and the keyboard's reach. */
async function violations(page: Page) {
  await page.evaluate(axe.source);
  const found = await page.evaluate(() => window.axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21aa"] }));
  return found.violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`));
}

async function tabTo(page: Page, name: string, key = "Tab") {
  for (let presses = 0; presses < 20; presses++) {
    await page.keyboard.press(key);
    if (
      (await page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent)) === name
    ) {
      return;
    }
  }
  throw new Error(`The keyboard does not reach ${name}.`);
}

test("the keyboard alone chooses, edits, runs and stops a model", async ({ app, page }) => {
  await tabTo(page, "Gallery");
  await page.keyboard.press("Enter");
  await page.keyboard.type("gradient-descent\n");
  await expect(app.button("Gallery")).toBeFocused();
  await expect(app.field("h")).toBeVisible();
  await tabTo(page, "Model");
  await page.keyboard.press("Tab");
  await page.keyboard.type("1");
  await tabTo(page, "Certify");
  await page.keyboard.press("Enter");
  await expect(app.verdict).toHaveText(/^certified .* <= 1\/6 /);

  await tabTo(page, "Model", "Shift+Tab");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(slow);
  await tabTo(page, "Certify");
  await page.keyboard.press("Space");
  await tabTo(page, "Stop");
  await page.keyboard.press("Enter");
  await expect(app.verdict).toHaveText(/^stopped/);
  await expect(app.button("Certify")).toBeFocused();
});

test("a result fits a narrow screen and is accessible, in light and in dark", async ({ app, page }) => {
  await app.field("N").fill("3");
  await app.run("Prove");
  const backgrounds = new Set();
  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 320],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 700 });
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect(await violations(page)).toEqual([]);

    await app.button("Gallery").click();
    await page.getByRole("searchbox").fill("kim");
    await expect(app.button("Close")).toBeInViewport({ ratio: 1 });
    expect(await violations(page)).toEqual([]);
    await app.button("Close").click();
  }
  expect(backgrounds.size).toBe(2);
});
