import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const require = createRequire(import.meta.url);

/** Loading detect-libc would be a quarter of the time of importing the core, so it is asked only in doubt. */
function libcFamily() {
  try {
    if (readFileSync("/proc/self/maps", "latin1").includes("/libc.so.6")) return "glibc";
  } catch {
    // A sandbox may hide /proc.
  }
  return require("detect-libc").familySync() ?? "glibc";
}

const folder = `${process.platform}-${process.arch}`;
const libc = process.platform === "linux" ? libcFamily() : null;

export const platform = libc ? `${folder} (${libc})` : folder;

export function buildCommand(root) {
  return `node "${join(root, "scripts", "build.mjs")}"`;
}

function remedy(packageName, root) {
  if (!existsSync(join(root, "CMakeLists.txt"))) {
    return `Its files are not in ${root}. If this program is bundled, mark ${packageName} as external.`;
  }
  return `Build it from source: install CMake, a C++20 compiler and the package cmake-js, then run\n  ${buildCommand(root)}`;
}

export function loadBinary({ packageName, root, name }) {
  // A build made on this machine was asked for, so it comes first.
  const candidates = [
    { path: join(root, "build", "Release", `${name}.node`), prebuilt: false },
    { path: join(root, "prebuilds", folder, libc ? `${name}.${libc}.node` : `${name}.node`), prebuilt: true },
  ];
  const attempts = [];
  for (const { path, prebuilt } of candidates) {
    if (!existsSync(path)) {
      attempts.push(`  ${path}: not found`);
      continue;
    }
    try {
      return { addon: require(path), prebuilt };
    } catch (error) {
      // Any other error comes from a binary that did load, and that objects to a setting such as X_ISA.
      if (error.code !== "ERR_DLOPEN_FAILED") throw error;
      attempts.push(`  ${path}: ${error.message.replace(`${path}: `, "").trim()}`);
    }
  }
  const problem = `${packageName}: no addon loads on ${platform} with Node ${process.versions.node}. Tried:`;
  const message = [problem, ...attempts, remedy(packageName, root)].join("\n");
  throw Object.assign(new Error(message), { code: "ERR_X_NO_ADDON" });
}
