// Measures the published page: what a first visit downloads, how long the opening example takes, and how well a
// time limit is kept. Each round has a new browser, with an empty cache.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium, type Page } from "@playwright/test";
import { chromiumOptions, published, serve } from "./site.ts";

const rounds = 5;
const limitSeconds = 2;
const site = join(published, "wwwroot");

const figures = {
  download: "Download, gzipped (MB)",
  start: "From the address to a started worker (s)",
  verdict: "From Prove to the verdict (s)",
  verdictProcessor: "The same, in processor time of the page (s)",
  complete: "From Prove to the last plot (s)",
  limit: `From Certify to the end, with a limit of ${limitSeconds} s (s)`,
};

type Round = Record<keyof typeof figures, number>;

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

function gzippedMegabytes(paths: Set<string>): number {
  const files = [...paths].map((path) => readFileSync(join(site, path === "/" ? "index.html" : path)));
  return files.reduce((bytes, file) => bytes + gzipSync(file).length, 0) / 1e6;
}

/** Resolves as soon as the page has such an element. Playwright's own waits look only twice a second. */
async function until(page: Page, selector: string): Promise<void> {
  await page.waitForFunction((wanted) => document.querySelector(wanted), selector, { polling: 20, timeout: 300_000 });
}

/** FISTA at N = 50 needs many minutes in a browser. */
async function timeLimitedRun(page: Page): Promise<number> {
  await page.getByRole("button", { name: "Gallery" }).click();
  await page.getByRole("searchbox").fill("fista");
  await page.keyboard.press("Enter");
  await page.getByLabel("N", { exact: true }).fill("50");
  await page.getByLabel("Time limit").fill(`${limitSeconds}`);
  const pressed = performance.now();
  await page.getByRole("button", { name: "Certify" }).click();
  await until(page, "#stop:disabled");
  const seconds = secondsSince(pressed);
  await page.getByText("time limit").and(page.locator("#results *")).first().waitFor();
  return seconds;
}

async function measure(address: string): Promise<Round> {
  const browser = await chromium.launch(chromiumOptions());
  try {
    const page = await browser.newPage();
    const devTools = await browser.newBrowserCDPSession();
    const processorSeconds = async (): Promise<number> =>
      (await devTools.send("SystemInfo.getProcessInfo")).processInfo
        .filter((entry) => entry.type === "renderer")
        .reduce((sum, entry) => sum + entry.cpuTime, 0);
    const paths = new Set<string>();
    page.context().on("request", (request) => {
      if (request.url().startsWith(address)) {
        paths.add(new URL(request.url()).pathname);
      }
    });

    const opened = performance.now();
    await page.goto(address);
    await until(page, "#version:not(:empty)");
    const start = secondsSince(opened);

    const processorBefore = await processorSeconds();
    const pressed = performance.now();
    await page.getByRole("button", { name: "Prove" }).click();
    await until(page, '#verdict [data-word="proved"]');
    const verdict = secondsSince(pressed);
    const verdictProcessor = (await processorSeconds()) - processorBefore;
    await until(page, "#stop:disabled");
    const complete = secondsSince(pressed);

    const limit = await timeLimitedRun(page);
    return { download: gzippedMegabytes(paths), start, verdict, verdictProcessor, complete, limit };
  } finally {
    await browser.close();
  }
}

const server = await serve(site);
const results: Round[] = [];
try {
  while (results.length < rounds) {
    results.push(await measure(server.address));
  }
} finally {
  server.close();
}

console.log("| Figure | Median | Largest |\n|---|---|---|");
for (const [key, label] of Object.entries(figures)) {
  const values = results.map((round) => round[key as keyof Round]).sort((a, b) => a - b);
  console.log(`| ${label} | ${values[rounds >> 1]?.toFixed(2) ?? ""} | ${Math.max(...values).toFixed(2)} |`);
}
