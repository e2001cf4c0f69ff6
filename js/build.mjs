// Bundle the viewer, compress it, and wrap it in a loader that unpacks it once a page.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const target = process.argv[2] ?? here("../dropswidget/_static/viewer.js");

function bundle(entry, define) {
  const options = { bundle: true, minify: true, format: "esm", target: "es2022", write: false };
  const result = buildSync({
    ...options,
    entryPoints: [here(entry)],
    define,
    legalComments: "none",
  });
  return result.outputFiles[0].text;
}

const css = transformSync(readFileSync(here("src/style.css")), {
  loader: "css",
  minify: true,
}).code;
const viewer = bundle("src/main.ts", { STYLESHEET: JSON.stringify(css) });
const loader = bundle("src/loader.ts", {
  PACKED: JSON.stringify(gzipSync(viewer, { level: 9 }).toString("base64")),
  BUILD: JSON.stringify(createHash("sha256").update(viewer).digest("hex").slice(0, 16)),
});
const licence = readFileSync(here("node_modules/three/LICENSE"), "utf8");

mkdirSync(dirname(target), { recursive: true });
writeFileSync(
  target,
  `/*! dropswidget, BSD-3-Clause. It includes three.js:\n\n${licence}*/\n${loader}`,
);
