// Installs the packages in every supported way, outside the checkout. Arguments choose steps; the default is all.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pack } from "../packaging/pack.mjs";
import { addons, libraries, ROOT } from "../workspace.mjs";
import { run } from "./commands.mjs";
import { startRegistry } from "./registry.mjs";
import { bundle } from "./steps/bundle.mjs";
import { command } from "./steps/command.mjs";
import { clang, cross } from "./steps/compilers.mjs";
import { cuda } from "./steps/cuda.mjs";
import { errors } from "./steps/errors.mjs";
import { git } from "./steps/git.mjs";
import { prebuilt } from "./steps/prebuilt.mjs";
import { runtimes } from "./steps/runtimes.mjs";
import { single } from "./steps/single.mjs";
import { source } from "./steps/source.mjs";

const STEPS = { prebuilt, single, command, errors, source, cuda, git, runtimes, bundle, clang, cross };

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STEPS);
const unknown = chosen.filter((name) => !Object.hasOwn(STEPS, name));
if (unknown.length > 0) {
  console.error(`Unknown step ${unknown.join(", ")}. The steps are: ${Object.keys(STEPS).join(", ")}`);
  process.exit(2);
}

async function passes(name, context) {
  const start = performance.now();
  try {
    const summary = await STEPS[name](context);
    console.log(`ok ${name}: ${summary} (${Math.round((performance.now() - start) / 1000)} s)`);
    return true;
  } catch (error) {
    console.error(`FAILED ${name}: ${error.stack}`);
    return false;
  }
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "x-installation-")));
await run(process.execPath, [join(ROOT, "scripts/packaging/prebuilds.mjs")]);
const packed = await pack([...libraries, ...addons], scratch);
const context = { scratch, packed, registry: await startRegistry(packed), emptyRegistry: await startRegistry([]) };

let failed = 0;
for (const name of chosen) if (!(await passes(name, context))) failed++;
for (const registry of [context.registry, context.emptyRegistry]) registry.close();
console.log(`installation: ${chosen.length - failed} passed, ${failed} failed`);
if (failed === 0) rmSync(scratch, { recursive: true });
else console.error(`The projects are kept in ${scratch}`);
process.exitCode = failed === 0 ? 0 : 1;
