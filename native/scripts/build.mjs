// Builds the addons from source. Arguments are CMake targets and options of cmake-js, written as --name=value.
// With --if-needed, as on installation, a prebuilt binary that loads is enough.
import { fileURLToPath } from "node:url";
import { buildAddon, needsSourceBuild } from "./builder.mjs";

const project = { packageName: "@x/native", root: fileURLToPath(new URL("..", import.meta.url)), name: "x_native" };
const args = process.argv.slice(2).filter((arg) => arg !== "--if-needed");

if (!process.argv.includes("--if-needed") || needsSourceBuild(project)) {
  const isOption = (arg) => arg.startsWith("-");
  const options = args.filter(isOption);
  if (process.env.X_ONLY_ISA) options.push(`--CDX_ONLY_ISA=${process.env.X_ONLY_ISA}`);
  buildAddon(project, { targets: args.filter((arg) => !isOption(arg)), options });
}
