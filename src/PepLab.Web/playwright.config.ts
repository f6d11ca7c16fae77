import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./tools/site.ts";

export default defineConfig({
  testDir: "tests",
  outputDir: "obj/test-results",
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  // Far more than a test needs, so that a busy machine fails none.
  timeout: 300_000,
  expect: { timeout: 120_000 },
  reporter: [["list"], ["json", { outputFile: "obj/test-results.json" }]],
  use: { launchOptions: chromiumOptions() },
});
