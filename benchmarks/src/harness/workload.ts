import type { Tensor } from "@x/core";

/** What a timed call gives. The second call's output is compared, so that a training step's update counts too. */
export type Output = Tensor | number | readonly (Tensor | number)[];

/** One timed call. */
export type Run = () => Output | Promise<Output>;

/** What a PyTorch twin can be handed. Objects, such as a state dict, arrive as dicts. */
export type Input = Tensor | number | string | boolean | readonly Input[] | { readonly [name: string]: Input };

/** A workload that is ready to be timed. */
export interface Prepared {
  run: Run;
  /** Gives the output to compare in place of what `run` returns, where getting it should not be timed. */
  output?: () => Output;
  /** The twin's keyword arguments, copied before the first call of `run`. */
  inputs?: Readonly<Record<string, Input>>;
}

/** Builds a workload, untimed, in a process of its own and after `manualSeed(0)`. */
export type Setup = () => Prepared | Promise<Prepared>;

/** What is expected of us beside one peer. */
export interface PeerOptions {
  /** The least that its time divided by ours should be. */
  target?: number;
  /** The least that its peak memory divided by ours should be. Needs the workload's `peakMemory`. */
  memoryTarget?: number;
  /** The largest difference allowed, over the largest magnitude (1e-4). Null if it computes something else. */
  tolerance?: number | null;
}

/** Something to time a workload against. */
export type Peer = PeerOptions & { name: string } & ({ twin: string } | { setup: Setup; threads?: number });

/** Workloads that have a table of their own, and are judged together by their speed beside PyTorch. */
export interface Suite {
  title: string;
  /** The least that the geometric mean of their speeds should be. */
  target: number;
}

/** Something to time through the public API. */
export interface Workload {
  /** What filters match, such as `"matmul/1024"`. */
  name: string;
  /** Its line in the docs. */
  title: string;
  suite?: Suite;
  setup: Setup;
  peers?: readonly Peer[];
  /** Float32 operations per call (count a float64 one twice), for the share of the FMA peak. */
  flops?: number;
  /** Bytes read and written per call, for the share of the bandwidth of a copy that moves as many. */
  bytes?: number;
  /** The least that the share should be, in [0, 1]. */
  shareTarget?: number;
  /** Also measures how far two calls raise the resident memory of a fresh process. */
  peakMemory?: boolean;
  /** Variables for our processes, such as `X_ISA`. */
  env?: Readonly<Record<string, string>>;
  /** Says why this machine cannot run it, if it cannot. */
  unavailable?: () => string | undefined;
}

/** One figure of a `Check`, with its bounds. */
export interface Reading {
  label: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
}

/** A measurement that is not the time of a call. It runs in a process of its own. */
export interface Check extends Pick<Workload, "name" | "title" | "env" | "unavailable"> {
  measure: () => Reading[] | Promise<Reading[]>;
}

/** Each file in `workloads/` exports an array of these as its default. */
export type Benchmark = Workload | Check;

/**
 * A twin in PyTorch: `"matmul.product"` is the function `product` of `benchmarks/pytorch/matmul.py`. It takes the
 * workload's `inputs` and returns the call to time, or a dict of named variants, of which the fastest is timed.
 */
export function pytorch(twin: string, options: PeerOptions = {}): Peer {
  return { name: "PyTorch", twin, ...options };
}

/** A peer in JavaScript. It starts from the same seed as the workload, so that it can draw the same inputs. */
export function javascript(name: string, setup: Setup, options: PeerOptions & { threads?: number } = {}): Peer {
  return { name, setup, ...options };
}
