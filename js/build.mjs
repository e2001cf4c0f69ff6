// Build the viewer, the two small scripts that start it, and the JupyterLab extension.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const root = process.argv[2] ?? here("..");
const [scripts, extension] = [join(root, "dropswidget/_static"), join(root, "share/labextension")];

function bundle(entry, options) {
  const usual = { bundle: true, minify: true, format: "esm", target: "es2022", write: false };
  const result = buildSync({
    ...usual,
    entryPoints: [here(entry)],
    legalComments: "none",
    ...options,
  });
  return result.outputFiles[0].text;
}

function writeAnew(folder, files) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

const sheets = [
  "frame",
  "controls",
  "formula",
  "parameters",
  "time",
  "chart",
  "diagram",
  "editor",
  "exercise",
  "touch",
].map((name) => readFileSync(here(`src/style/${name}.css`), "utf8"));
const css = transformSync(sheets.join(""), {
  loader: "css",
  minify: true,
}).code;
const viewer = bundle("src/main.ts", {
  format: "iife",
  globalName: "dropswidgetViewer",
  // uPlot throws while loading where the browser's language is none, such as "C". We format ourselves.
  define: { STYLESHEET: JSON.stringify(css), navigator: '{"language": "en"}' },
});
const build = createHash("sha256").update(viewer).digest("hex").slice(0, 16);
const licences = Object.entries({ "three.js": "three", uPlot: "uplot" }).map(
  ([name, folder]) =>
    `It includes ${name}:\n\n${readFileSync(here(`node_modules/${folder}/LICENSE`), "utf8")}\n`,
);
const packed = gzipSync(viewer, { level: 9 }).toString("base64");
writeAnew(scripts, {
  "viewer.txt": `dropswidget, BSD-3-Clause. ${licences.join("")}\n${packed}`,
  "loader.js": bundle("src/hosts/loader.ts", { define: { BUILD: JSON.stringify(build) } }),
  "page.js": bundle("src/hosts/page.ts"),
});

// Jupyter's builder wants a package of its own.
const staging = here("node_modules/.labextension");
const version = readFileSync(join(root, "dropswidget/_core/version.py"), "utf8").match(
  /"([\d.]+)/,
)[1];
const lumino = "@lumino/widgets";
writeAnew(staging, {
  "index.js": bundle("src/hosts/lab.ts", { external: [lumino] }),
  "package.json": JSON.stringify({
    name: "dropswidget",
    version,
    license: "BSD-3-Clause",
    main: "index.js",
    dependencies: { [lumino]: "^2.0.0" },
    jupyterlab: {
      mimeExtension: true,
      outputDir: "built",
      sharedPackages: { [lumino]: { bundled: false, singleton: true, requiredVersion: "^2.0.0" } },
    },
  }),
});
const builder = here("node_modules/@jupyter/builder/lib/build-labextension.js");
const core = here("node_modules/@jupyterlab/core-meta/core.package.json");
execFileSync(process.execPath, [builder, "--core-package-file", core, staging], { cwd: staging });
const install = { packageManager: "python", packageName: "dropswidget" };
writeAnew(extension, { "install.json": JSON.stringify(install) });
cpSync(join(staging, "built"), extension, { recursive: true });
