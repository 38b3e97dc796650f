import { expect, test } from "vitest";
import { loadAddon } from "../../native/index.js";
import { loadCuda } from "../index.js";

function signaturesOf(addon) {
  const names = addon.kernelNames();
  const signatures = addon.kernelSignatures();
  expect(signatures).toHaveLength(names.length);
  return Object.fromEntries(names.map((name, id) => [name, signatures[id]]));
}

const onCpu = signaturesOf(loadAddon());
const onGpu = signaturesOf(loadCuda().openDevice(0));

test("a kernel that both devices have has the same signature on both", () => {
  const shared = Object.keys(onCpu).filter((name) => name in onGpu);
  const sharedOf = (signatures) => Object.fromEntries(shared.map((name) => [name, signatures[name]]));
  expect(shared.length).toBeGreaterThan(100);
  expect(sharedOf(onGpu)).toEqual(sharedOf(onCpu));
});

test("a signature gives the kind of each parameter", () => {
  expect(onCpu).toMatchObject({
    add: "out integer operand operand",
    concatenate: "out tensor...",
    exp: "out integer operand",
    flip: "out tensor ints",
    gemm: "out tensor tensor tensor? flag",
    nonzero: "tensor out?",
    sequence: "out number number",
  });
});
