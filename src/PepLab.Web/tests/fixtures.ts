import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";
import { published, repository, serve } from "../tools/site.ts";

export { expect };

/** The page as a user works it, by roles and names. */
export class App {
  readonly model;
  readonly verdict;

  constructor(
    readonly page: Page,
    readonly address: string,
  ) {
    this.model = page.getByRole("textbox", { name: "Model" });
    this.verdict = page.getByRole("status");
  }

  button(name: string) {
    return this.page.getByRole("button", { name });
  }

  field(name: string) {
    return this.page.getByLabel(name, { exact: true });
  }

  async open(address = this.address) {
    await this.page.goto(address);
    await this.ready();
  }

  async ready() {
    await expect(this.page.getByRole("contentinfo")).toContainText(/PepLab \d/);
  }

  async write(text: string) {
    await this.model.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async text() {
    return (await this.model.locator(".cm-line").allTextContents()).join("\n");
  }

  async choose(name: string) {
    await this.button("Gallery").click();
    await this.page.getByRole("searchbox").fill(name);
    await this.page.keyboard.press("Enter");
  }

  /** Presses a button, and waits for the verdict and all that follows it. */
  async run(name: string) {
    await this.button(name).click();
    await this.finished();
  }

  async finished() {
    await expect(this.verdict).not.toBeEmpty();
    await expect(this.button("Stop")).toBeDisabled();
  }

  async verify(name: string, content: Buffer | string) {
    await this.field("Verify a certificate").setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });
    await this.finished();
    return this.verdict.textContent();
  }

  /** The path of the saved file. */
  async download(label: string) {
    const download = this.page.waitForEvent("download");
    await this.page.getByRole("link", { name: `Download ${label}` }).click();
    const path = test.info().outputPath((await download).suggestedFilename());
    await (await download).saveAs(path);
    return path;
  }

  /** The SVG of a plot, once the browser has drawn it. */
  async plot(name: RegExp) {
    return this.page.getByRole("img", { name }).evaluate(async (image: HTMLImageElement) => {
      await image.decode();
      return (await fetch(image.src)).text();
    });
  }
}

export const test = base.extend<{ app: App }, { site: string }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      // The folder above the page is served, since the page must work from any folder.
      const server = await serve(published);
      await use(`${server.address}wwwroot/`);
      server.close();
    },
    { scope: "worker" },
  ],

  /** In every test, the page asks only for its own files, finds them, and throws nothing. */
  app: async ({ page, context, site }, use) => {
    const faults: string[] = [];
    context.on("request", (request) => {
      if (!request.url().startsWith(site) && !/^(blob|data):/.test(request.url())) {
        faults.push(`asked for ${request.url()}`);
      }
    });
    context.on("response", (response) => {
      if (response.status() >= 400) {
        faults.push(`did not find ${response.url()}`);
      }
    });
    context.on("weberror", (error) => faults.push(`threw ${error.error().message}`));
    const app = new App(page, site);
    await app.open();
    // The page's own limit must not fail a test on a busy machine.
    await app.field("Time limit (s)").evaluate((field: HTMLInputElement) => (field.value = "300"));
    await use(app);
    expect(faults).toEqual([]);
  },
});

/** What the command line prints. */
export function peplab(...words: string[]) {
  const program = join(repository, "src/PepLab.Cli/bin/Release/net10.0/peplab.dll");
  const { stdout, stderr } = spawnSync("dotnet", [program, ...words], { encoding: "utf8", timeout: 120_000 });
  expect(stdout, stderr).not.toBe("");
  return stdout;
}

export function read(path: string) {
  return readFileSync(path, "utf8");
}

/** Gradient descent with the step 1/L, whose worst case is L/(4N + 2) by Drori and Teboulle. */
export const descent = `param N = 2
param L = 1
function f : smooth_convex(L = L)
xs = minimizer(f)
x = point()
assume sqnorm(x - xs) <= 1
for i in 1..N {
  x = x - grad(f, x) / L
}
maximize f(x) - f(xs)
claim L / (4 * N + 2)`;

/** Building this keeps a browser busy for a minute or more, and reads no clock meanwhile. */
export const slow = `a = 1
for i in 1..999000 {
  a = mod(a * a + i, 10^40 + 1) + mod(a, 7) + mod(i, 11)
}
x = point()
assume sqnorm(x) <= a
maximize sqnorm(x)`;
