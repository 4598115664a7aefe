// Bundles the extension and its panel into dist/, with the licences of what the bundles contain.

import { build } from "esbuild";
import { readFile, readdir, writeFile } from "node:fs/promises";

const shared = { bundle: true, minify: true, outdir: "dist", target: "es2022" };

const { metafile } = await build({
  ...shared,
  entryPoints: ["src/extension.ts"],
  platform: "node",
  external: ["vscode"],
  metafile: true,
});
await build({
  ...shared,
  entryPoints: ["src/webview/main.ts", "src/webview/panel.css"],
  entryNames: "panel",
});

const packageFolder = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const folders = new Set(
  Object.keys(metafile.inputs).flatMap((input) => packageFolder.exec(input)?.[0] ?? []),
);
const notices = [];
for (const folder of [...folders].sort()) {
  const licence = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${folder} has no licence file`);
  const name = folder.split("node_modules/").at(-1);
  notices.push(`${name}\n\n${await readFile(`${folder}/${licence}`, "utf8")}`);
}
await writeFile("dist/third-party-licences.txt", notices.join(`\n${"-".repeat(80)}\n`));
