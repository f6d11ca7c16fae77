import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../tools/site.ts";
import { expect, peplab, read, test } from "./fixtures.ts";

/** Kim's bound 1/N² at N = 5, as the first release wrote it. */
const kim = join(repository, "tests/PepLab.Cli.Tests/Certificates/exact.json");

const releasedFolders = [
  "tests/PepLab.Cli.Tests/Certificates",
  "tests/PepLab.Cli.Tests/Release-0.2.0",
  "tests/PepLab.Cli.Tests/Release-0.3.0",
  "tests/PepLab.Proofs.Tests/Released",
];

/** A release accepted this false bound, and no checker may now. */
const withdrawn = "comonotone-sum.json";

/** It is an input of crosscheck, and no certificate. */
const savedInstance = "instance.json";

test("released certificates are valid, with the command line's statement", async ({ app }) => {
  for (const folder of releasedFolders) {
    const names = readdirSync(join(repository, folder)).filter(
      (name) => name.endsWith(".json") && name !== savedInstance,
    );
    expect(names).not.toEqual([]);
    for (const name of names) {
      const path = join(repository, folder, name);
      const verdict = await app.verify(name, readFileSync(path));
      expect(verdict, name).toMatch(name === withdrawn ? /^invalid: / : /^valid\n/);
      expect(verdict, name).toBe(peplab("verify", path));
    }
  }
});

test("a certificate that is dropped on the editor is verified, and the model is kept", async ({ app, page }) => {
  const before = await app.text();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "kim.json"));
    return transfer;
  }, read(kim));
  await app.model.dispatchEvent("drop", { dataTransfer });
  await expect(app.verdict).toHaveText(/^valid.*<= 1\/25/s);
  expect(await app.text()).toBe(before);
});

test("a changed certificate is invalid, and a file that is none is refused", async ({ app }) => {
  const lowered = JSON.stringify({ ...JSON.parse(read(kim)), bound: "1/26" });
  expect(await app.verify("lowered.json", lowered)).toMatch(/^invalid: /);

  const rate = JSON.parse(read(join(repository, "tests/PepLab.Cli.Tests/Release-0.3.0/polynomial.json")));
  rate.model = rate.model.replace("<= 1\n", "<= 2\n");
  expect(await app.verify("wider.json", JSON.stringify(rate))).toMatch(/^invalid: /);

  expect(await app.verify("cut.json", read(kim).slice(0, 200))).toMatch(/^error: .*JSON/);
  expect(await app.verify("empty.json", "")).toMatch(/^error: /);
  expect(await app.verify("a.gz", Buffer.from([0x1f, 0x8b, 8, 0]))).toMatch(/^error: a.gz: .*compressed/);

  const big = test.info().outputPath("my big.json");
  writeFileSync(big, Buffer.alloc((32 << 20) + 1));
  await app.field("Verify a certificate").setInputFiles(big);
  await expect(app.verdict).toHaveText(/too large.*peplab verify 'my big.json'/s);
});

test("a certificate as Windows saves it gives the same statement", async ({ app }) => {
  const text = read(kim).replaceAll("\n", "\r\n");
  const accented = text.replace("# ", "# é ");
  for (const saved of [Buffer.from(`\uFEFF${text}`, "utf16le"), `\uFEFF${text}`, Buffer.from(accented, "latin1")]) {
    expect(await app.verify("saved.json", saved)).toBe(peplab("verify", kim));
  }
});
