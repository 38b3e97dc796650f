// Checks that each package uses only those below it, that the core's folders do too, and which of them touch an addon.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { addons, libraries } from "../workspace.mjs";

const ALLOWED = {
  native: [],
  cuda: ["native"],
  core: ["native", "cuda"],
  nn: ["core"],
  ff: ["core", "nn"],
  conformal: ["core", "nn"],
  coola: ["core"],
  batchtensor: ["core", "coola"],
  metric: ["core", "nn", "coola"],
  onnx: ["core", "nn"],
  train: ["core", "nn", "ff", "metric", "onnx"],
};

/** Each folder of the core may import from itself and from those before it. */
const CORE_FOLDERS = [
  "checks",
  "config",
  "device",
  "tensor",
  "dispatch",
  "autograd",
  "ops",
  "methods",
  "graph",
  "special",
  "linalg",
  "sparse",
  "io",
  "data",
  "distributed",
];

/** The folders of the core that load an addon. */
const ADDON_USERS = ["device", "data", "distributed"];

const folderOf = (file) => file.split(sep)[0];

function sourcesOf(folder) {
  const files = readdirSync(join(folder, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.map((file) => ({ file, source: readFileSync(join(folder, "src", file), "utf8") }));
}

function forbiddenDependencies({ id, name, manifest }) {
  if (!ALLOWED[id]) return [`${name} is not in the table of scripts/checks/layers.mjs`];
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies, ...manifest.optionalDependencies })
    .filter((other) => other.startsWith("@x/") && !ALLOWED[id].includes(other.slice("@x/".length)))
    .map((other) => `${name} may not depend on ${other}`);
}

function forbiddenImports({ id, name, folder }) {
  return sourcesOf(folder).flatMap(({ file, source }) => {
    const imported = [...source.matchAll(/^(?:import|export|\})(?: .*)? "@x\/(\w+)/gm)].map((match) => match[1]);
    const isAddon = (other) => addons.some((addon) => addon.id === other);
    return imported
      .filter((other) => !ALLOWED[id]?.includes(other) || (isAddon(other) && !ADDON_USERS.includes(folderOf(file))))
      .map((other) => `${name}: src/${file} may not import @x/${other}`);
  });
}

/** Imports of types count too. The entry points, which lie in no folder, may import anything. */
function importsOutOfOrder({ folder }) {
  return sourcesOf(folder).flatMap(({ file, source }) => {
    if (dirname(file) === ".") return [];
    const rank = CORE_FOLDERS.indexOf(folderOf(file));
    if (rank < 0) return [`@x/core: src/${folderOf(file)} is not in the list of scripts/checks/layers.mjs`];
    return Array.from(source.matchAll(/(?:from|import|module) ?\(?"(\.\.?\/[^"]+)"/g), ([, path]) =>
      join(dirname(file), path),
    )
      .filter((target) => !CORE_FOLDERS.slice(0, rank + 1).includes(folderOf(target)))
      .map((target) => `@x/core: src/${file} may not import src/${target}, which comes after it`);
  });
}

const problems = [
  ...[...addons, ...libraries].flatMap(forbiddenDependencies),
  ...libraries.flatMap(forbiddenImports),
  ...importsOutOfOrder(libraries.find(({ id }) => id === "core")),
];
if (problems.length > 0) {
  console.error(problems.join("\n"));
  process.exitCode = 1;
}
