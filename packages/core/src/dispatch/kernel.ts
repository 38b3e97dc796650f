// Declares the addons' kernels. A test holds each declaration against the signature that the C++ compiler derived.

import type { KernelArgument } from "../device/wire.js";
import type { Tensor } from "../tensor/tensor.js";
import { launchThroughCpu } from "./through-cpu.js";

/** The kinds of parameter. A kernel may write to an `out`, and only reads the others. */
interface ParameterTypes {
  out: Tensor;
  "out?": Tensor | null;
  tensor: Tensor;
  "tensor?": Tensor | null;
  operand: Tensor | number | boolean;
  ints: readonly number[];
  number: number;
  integer: number;
  flag: boolean;
}

/** A parameter's name and kind, as in `"bias: tensor?"`. A last one may stand for any number of tensors. */
type Parameter = `${string}: ${keyof ParameterTypes | "tensor..."}`;

type ArgumentsOf<Parameters> = Parameters extends readonly [`${string}: ${infer Kind}`, ...infer Rest]
  ? Kind extends keyof ParameterTypes
    ? [ParameterTypes[Kind], ...ArgumentsOf<Rest>]
    : Tensor[]
  : [];

// `Tensor` is named because its published type lacks the fields that make it a `KernelArgument`.
/** A native kernel. It runs on the device of its first argument, and returns 0 unless it counts something. */
export interface Kernel<Arguments extends readonly (KernelArgument | Tensor)[] = never> {
  (...args: Arguments): number;
  readonly kernelName: string;
}

const declarations = new Map<string, readonly Parameter[]>();

function kindsOf(name: string): string[] {
  return (declarations.get(name) ?? []).map((parameter) => parameter.split(": ")[1]);
}

/** The signature of each declared kernel, in the form that an addon's `kernelSignatures` gives. */
export function declaredSignatures(): Map<string, string> {
  return new Map(Array.from(declarations.keys(), (name) => [name, kindsOf(name).join(" ")]));
}

/** Gives the kernel `name` its parameters, in the order of its C++ signature. Only an op's `run` should call it. */
export function declareKernel<const Parameters extends readonly Parameter[]>(
  name: string,
  ...parameters: Parameters
): Kernel<ArgumentsOf<Parameters>> {
  declarations.set(name, parameters);
  function launch(...args: readonly KernelArgument[]): number {
    const { backend } = (args[0] as Tensor).storage;
    const isAtHand = backend.device === "cpu" || backend.kernelIds.has(name);
    return isAtHand ? backend.launch(name, args) : launchThroughCpu(name, args, kindsOf(name));
  }
  launch.kernelName = name;
  return launch;
}
