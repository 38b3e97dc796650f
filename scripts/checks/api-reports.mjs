// Compares each package's public API with its report in api/. With --write, it writes the reports instead, and
// docs/operations.md, which a test holds to the code.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { libraries, publicEntryPointsOf, ROOT } from "../workspace.mjs";
import { OPERATIONS_PAGE, renderOperationsPage } from "./operations-page.mjs";

const write = process.argv.includes("--write");
const reportFolder = join(ROOT, "api");

/** API Extractor does not follow `declare module`, which is how `Tensor` gets its methods. */
function tensorMethods(folder) {
  const declarations = readFileSync(join(folder, "dist/methods/install.d.ts"), "utf8");
  const modules = [...declarations.matchAll(/^import \* as \w+ from "(.+)";/gm)].map((match) => match[1]);
  if (modules.length === 0) throw new Error("methods/install.d.ts no longer imports the modules that hold the methods");
  return modules.map((path) => `export * from "../../dist/methods/${path}";\n`).join("");
}

/** Writes one module that has a namespace for each public entry point, since a report has a single entry. */
function writeEntry(library, scratch) {
  const namespaces = publicEntryPointsOf(library).map(({ specifier, types }) => [
    specifier.slice(1).replace(/\W/g, "_"),
    `../../${types.replace(/d\.ts$/, "js")}`,
  ]);
  if (library.id === "core") {
    writeFileSync(join(scratch, "methods.d.ts"), tensorMethods(library.folder));
    namespaces.push(["TensorMethods", "./methods.js"]);
  }
  const entry = join(scratch, "entry.d.ts");
  const lines = namespaces.map(([name, path]) => `import * as ${name} from "${path}";\nexport { ${name} };\n`);
  writeFileSync(entry, lines.join(""));
  return entry;
}

function isReportCurrent(library) {
  const scratch = join(library.folder, ".cache", "api");
  mkdirSync(scratch, { recursive: true });
  const entry = writeEntry(library, scratch);
  const compilerOptions = { module: "nodenext", lib: ["es2023", "esnext.disposable"], types: ["node"], strict: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(library.folder, "package.json"),
    configObject: {
      projectFolder: library.folder,
      mainEntryPointFilePath: entry,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { files: [entry], compilerOptions: { ...compilerOptions, skipLibCheck: true } } },
      apiReport: { enabled: true, reportFolder, reportTempFolder: scratch, includeForgottenExports: true },
    },
  });
  const result = Extractor.invoke(config, {
    localBuild: write,
    messageCallback: (message) => {
      message.handled = message.logLevel !== "error";
    },
  });
  if (result.errorCount > 0) return false;
  if (write || !result.apiReportChanged) return true;
  const versions = [reportFolder, scratch].map((folder) => join(folder, `${library.id}.api.md`));
  spawnSync("git", ["--no-pager", "diff", "--no-index", ...versions], { stdio: "inherit" });
  return false;
}

if (write) writeFileSync(OPERATIONS_PAGE, await renderOperationsPage());
mkdirSync(reportFolder, { recursive: true });
const stale = libraries.filter((library) => !isReportCurrent(library)).map(({ name }) => name);
if (stale.length > 0) {
  console.error(`The public API of ${stale.join(", ")} differs from its report. If that is meant, run: npm run api`);
  process.exitCode = 1;
} else {
  console.log(`The API reports of ${libraries.length} packages are up to date.`);
}
