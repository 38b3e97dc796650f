// Checks that each package uses only those below it, and that only the core's backend touches an addon.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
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
};

function forbiddenDependencies({ id, name, manifest }) {
  if (!ALLOWED[id]) return [`${name} is not in the table of scripts/checks/layers.mjs`];
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies, ...manifest.optionalDependencies })
    .filter((other) => other.startsWith("@x/") && !ALLOWED[id].includes(other.slice("@x/".length)))
    .map((other) => `${name} may not depend on ${other}`);
}

function forbiddenImports({ id, name, folder }) {
  const files = readdirSync(join(folder, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) => {
    const source = readFileSync(join(folder, "src", file), "utf8");
    const imported = [...source.matchAll(/^(?:import|export|\})(?: .*)? "@x\/(\w+)/gm)].map((match) => match[1]);
    const isAddon = (other) => addons.some((addon) => addon.id === other);
    return imported
      .filter((other) => !ALLOWED[id]?.includes(other) || (isAddon(other) && !/^(device|distributed)\b/.test(file)))
      .map((other) => `${name}: src/${file} may not import @x/${other}`);
  });
}

const problems = [...[...addons, ...libraries].flatMap(forbiddenDependencies), ...libraries.flatMap(forbiddenImports)];
if (problems.length > 0) {
  console.error(problems.join("\n"));
  process.exitCode = 1;
}
