import { deflateSync } from "node:zlib";
import { App, descent, expect, read, test } from "./fixtures.ts";

const markup = `<img src=x class=foreign><b class=foreign>$\\href{x}{y}$ [link](x) *text*</b>`;

/** The documented form of a shared address, written by another zlib than the browser's. */
function hashOf(draft: object) {
  const json = JSON.stringify({ values: [], free: "", seconds: "300", ...draft });
  return `#model=${deflateSync(json).toString("base64url")}`;
}

test("a shared address holds the model and the settings, and runs nothing", async ({ app, page, browser }) => {
  const text = `# λ ≤ 1 🙂\n${descent}`;
  await app.write(text);
  await app.field("L").fill("5");
  await app.field("Time limit (s)").fill("99");
  await app.button("Share").click();
  await expect(page).toHaveURL(/#model=[\w-]+$/);
  await expect(app.field("Address")).toHaveValue(page.url());

  const other = new App(await browser.newPage(), page.url());
  await other.page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (call) {
      sessionStorage.setItem("calls", `${sessionStorage.getItem("calls") ?? ""} ${call.method}`);
      post.call(this, call);
    };
  });
  await other.open();
  await expect(other.field("L")).toHaveValue("5");
  await expect(other.field("Time limit (s)")).toHaveValue("99");
  expect(await other.text()).toBe(text);
  await expect(other.verdict).toBeEmpty();
  expect(await other.page.evaluate(() => sessionStorage.getItem("calls"))).toMatch(/^( Read\w+)+$/);

  await other.button("Certify").click();
  await expect(other.verdict).toHaveText(/^certified .* <= 1\/2 /);
  await other.page.close();
});

test("a shared model costs nobody their own text, nor their edits to it", async ({ app, page }) => {
  await app.write("# mine");
  await page.goto(app.address + hashOf({ text: descent }));
  await expect.poll(() => app.text()).toBe(descent);
  await app.button("Restore my text").click();
  expect(await app.text()).toBe("# mine");

  await page.goto(app.address + hashOf({ text: descent }));
  await expect.poll(() => app.text()).toBe(descent);
  await app.write("# edited");
  await page.reload();
  await app.ready();
  expect(await app.text()).toBe("# edited");
});

test("an address that is cut short, malformed or too long opens nothing", async ({ app, page }) => {
  const damaged = [
    hashOf({ text: descent }).slice(0, -3),
    "#model=%%",
    hashOf({ text: 5 }),
    hashOf({ text: " ".repeat(2 << 20) }),
  ];
  for (const hash of damaged) {
    await app.choose("appm");
    await expect(app.verdict).toBeEmpty();
    await page.goto(app.address + hash);
    await expect(app.verdict).toHaveText(/^error: The address is damaged/);
    await expect(app.model).toContainText("Kim's accelerated proximal point method");
  }
});

test("someone else's model, values and certificate stay text", async ({ app, page }) => {
  const text = `# ${markup}\n${descent.replaceAll("xs", "__x_s__")}`;
  await page.goto(app.address + hashOf({ text, values: [["L", `${markup}'; echo`]] }));
  await expect(app.field("L")).toHaveValue(`${markup}'; echo`);
  await app.run("Certify");
  await expect(app.verdict).toContainText("<img src=x");
  await expect(page.locator("#subject")).toHaveText(`peplab certify model.pep --set 'L=${markup}'\\''; echo'`);
  await expect(page.locator(".foreign")).toHaveCount(0);

  await app.field("L").fill("");
  await app.run("Certify");
  await expect(app.verdict).toContainText("f(x) - f(__x_s__)");
  await expect(page.getByRole("article").locator("strong")).toHaveText(["Theorem.", "Proof."]);
  await expect(page.locator(".foreign, article a, article img, .katex-error")).toHaveCount(0);

  const certificate = JSON.parse(read(await app.download("certificate")));
  certificate.multipliers[`${markup}\u202E`] = "1";
  const verdict = await app.verify(`${markup}.json`, JSON.stringify(certificate));
  expect(verdict).toMatch(/^invalid: .*<img src=x/);
  expect(verdict).not.toContain("\u202E");
  await expect(page.locator(".foreign")).toHaveCount(0);
});
