import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LAYERS, NETWORKS } from "./suites.js";
import type { Benchmark } from "./workload.js";

/** A benchmark and the module that declares it, which is how another process finds it. */
export interface Entry<Kind extends Benchmark = Benchmark> {
  module: string;
  benchmark: Kind;
}

/** The benchmarks that one module declares. */
export async function loadModule(module: string): Promise<readonly Benchmark[]> {
  const { default: benchmarks } = await import(pathToFileURL(module).href);
  if (Array.isArray(benchmarks)) return benchmarks;
  throw new TypeError(`${module}: expected an array of benchmarks as the default export`);
}

/** Whole networks lead, since they are what people run, and their layers follow. */
function rankOf({ benchmark }: Entry): number {
  const suite = "suite" in benchmark ? benchmark.suite : undefined;
  return suite === NETWORKS ? 0 : suite === LAYERS ? 1 : 2;
}

/** The benchmarks in `folder` whose names contain any of `filters`, or all of them without a filter. */
export async function loadCatalog(folder: string, filters: readonly string[]): Promise<Entry[]> {
  const entries = new Map<string, Entry>();
  for (const file of readdirSync(folder).sort()) {
    if (!file.endsWith(".js")) continue;
    const module = join(folder, file);
    for (const benchmark of await loadModule(module)) {
      if (entries.has(benchmark.name)) throw new Error(`two benchmarks are named "${benchmark.name}"`);
      entries.set(benchmark.name, { module, benchmark });
    }
  }
  const all = [...entries.values()].sort((a, b) => rankOf(a) - rankOf(b));
  const unmatched = filters.find((filter) => !all.some(({ benchmark }) => benchmark.name.includes(filter)));
  if (unmatched !== undefined) throw new Error(`no benchmark's name contains "${unmatched}"; --list shows them all`);
  return all.filter(({ benchmark }) => filters.length === 0 || filters.some((part) => benchmark.name.includes(part)));
}
