import "@x/core/graph";
import "@x/core/sparse";
import * as internal from "@x/core/internal";
import { loadAddon } from "@x/native";
import { expect, test } from "vitest";

/** Only a GPU has it. Its own tests compare the two devices. */
const GPU_ONLY = ["checkRange"];

test("every kernel is declared, with the signature that the C++ compiler derived", () => {
  const addon = loadAddon();
  const signatures = addon.kernelSignatures();
  const compiled = Object.fromEntries(addon.kernelNames().map((name, id) => [name, signatures[id]]));
  const declared = [...internal.declaredSignatures()].filter(([name]) => !GPU_ONLY.includes(name));
  expect(Object.fromEntries(declared)).toEqual(compiled);
});

test("the other packages are offered no way around apply", () => {
  const raw = ["allocate", "allocateLike", "declareKernel", "kernel", "launch", "record"];
  expect(Object.keys(internal).filter((name) => raw.includes(name))).toEqual([]);
});
