import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { published, repository } from "../tools/site.ts";
import { expect, read, test } from "./fixtures.ts";

test("the whole site is under 5 MB when it is compressed", () => {
  const files = readdirSync(join(published, "wwwroot"), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const sizes = files.map((file) => gzipSync(readFileSync(join(file.parentPath, file.name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(5e6);
});

test("the site ships the licence of each package that it bundles, and the manual lists it", async ({ app, page }) => {
  const notices = read(join(published, "wwwroot/licences.txt"));
  const manual = read(join(repository, "docs/licences.md"));
  const packages = [...notices.matchAll(/^(\S+) \d+\.\d+\.\d+\n=+$/gm)].map((heading) => heading[1]);
  expect(packages).toContain("katex");
  for (const name of packages) {
    expect(manual).toContain(`\`${name.replace(/\/.*/, "/*")}\``);
  }
  await page.getByRole("link", { name: "Licences" }).click();
  await expect(page).toHaveURL(`${app.address}licences.txt`);
  await expect(page.locator("body")).toContainText(
    /LESSER GENERAL PUBLIC LICENSE.*OPEN FONT LICENSE.*\.NET Foundation/s,
  );
});
