// Adds the page to a published site. PepLab.Web.csproj runs it: bundle.ts SITE RUNTIME_PACK
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { licenceNotices } from "./licences.ts";

const [site, runtimePack] = process.argv.slice(2);
if (!site || !runtimePack) {
  throw new Error("Expected the site's folder, and that of the .NET runtime's package.");
}

const { metafile } = await build({
  entryPoints: ["page/index.html", "page/style.css", "page/main.ts", "page/worker.ts"],
  outdir: site,
  assetNames: "fonts/[name]",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  // Every browser that runs .NET reads WOFF2, so KaTeX's other copies of its fonts are left out.
  loader: { ".html": "copy", ".pep": "text", ".woff2": "file", ".woff": "empty", ".ttf": "empty" },
});

await writeFile(join(site, "licences.txt"), await licenceNotices(Object.keys(metafile.inputs), runtimePack));
