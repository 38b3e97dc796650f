// `run.mjs address|avx512 [test filters]` or `run.mjs thread`: builds with sanitizers in its own folder, and runs that.
import { execFileSync, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadAddon } from "../index.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const [kind, ...filters] = process.argv.slice(2);
const { isa } = loadAddon();

function run(program, args, options) {
  const { status } = spawnSync(program, args, { stdio: "inherit", ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function build(folder, target, settings) {
  const cmakeJs = createRequire(import.meta.url).resolve("cmake-js/bin/cmake-js");
  const where = [`--out=build/${folder}`, `--target=${target}`, `--parallel=${availableParallelism()}`];
  const what = Object.entries({ X_ONLY_ISA: isa, ...settings }).map(([name, value]) => `--CD${name}=${value}`);
  run(process.execPath, [cmakeJs, "build", "--log-level=error", ...where, ...what], { cwd: root });
  return join(root, "build", folder);
}

function testAddresses(name, settings) {
  const folder = build(`asan-${name}`, "x_native", { X_SANITIZE: "address,undefined", ...settings });
  const env = {
    ...process.env,
    // Node is not instrumented, and the sanitizer's library must be the first that a process loads.
    LD_PRELOAD: execFileSync(process.env.CXX ?? "c++", ["-print-file-name=libasan.so"], { encoding: "utf8" }).trim(),
    // Node does not free everything at exit, and the tests ask for more memory than there is.
    ASAN_OPTIONS: "detect_leaks=0:allocator_may_return_null=1",
    UBSAN_OPTIONS: "print_stacktrace=1",
    NODE_OPTIONS: `--require ${JSON.stringify(join(root, "sanitizers", "use-addon.cjs"))}`,
    X_SANITIZED_ADDON: join(folder, "Release", "x_native.node"),
  };
  const tests =
    filters.length > 0 ? filters : ["kernels.test", "reference.test", "bad-input.test", "bad-arguments.test"];
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=1200000"];
  run(process.execPath, [...vitest, ...tests], { cwd: join(root, ".."), env });
}

function testThreads() {
  for (const driver of ["x_thread_pool_stress", "x_plan_thread_stress"]) {
    const folder = build("tsan", driver, { X_SANITIZE: "thread" });
    run(join(folder, driver), [], { env: { ...process.env, TSAN_OPTIONS: "halt_on_error=1" } });
  }
}

if (kind === "address") testAddresses(isa);
else if (kind === "avx512") testAddresses("emulated-avx512", { X_ONLY_ISA: "avx512", X_EMULATE_AVX512: "ON" });
else if (kind === "thread") testThreads();
else {
  console.error("Usage: npm run sanitize address|avx512 [test filters], or npm run sanitize thread");
  process.exit(2);
}
