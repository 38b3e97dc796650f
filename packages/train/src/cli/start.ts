// What `--from` names: the checkpoint of an earlier run, or the weights of a pretrained network.

import { open } from "node:fs/promises";
import { Tensor } from "@x/core";
import { isPlainObject, sameShape } from "@x/core/internal";
import { loadSafetensors, loadTorch } from "@x/core/io";
import type { Module } from "@x/nn";
import { isCheckpoint, loadCheckpoint } from "../checkpoint/checkpoint.js";
import type { SavedRun } from "../fit/run.js";

/** Weights to start from. `notes` are those of the run that saved them, if `x train` did. */
export interface Start {
  path: string;
  weights: Record<string, Tensor>;
  notes?: Record<string, unknown>;
}

/** Where training scripts put the weights among their other state. */
const WEIGHTS_KEYS = ["model", "state_dict", "model_state_dict"];
/** In a safetensors file, the JSON header follows its length. */
const HEADER_START = 8;

async function isSafetensors(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(1), 0, 1, HEADER_START);
    return buffer.toString() === "{";
  } finally {
    await file.close();
  }
}

function findWeights(saved: Record<string, unknown>): Record<string, Tensor> {
  const state = WEIGHTS_KEYS.map((key) => saved[key]).find(isPlainObject) ?? saved;
  const weights = Object.entries(state).filter((entry): entry is [string, Tensor] => entry[1] instanceof Tensor);
  return Object.fromEntries(weights.map(([key, value]) => [key.replace(/^module\./, ""), value]));
}

/** Reads a PyTorch or safetensors file of weights. */
export async function loadStart(path: string): Promise<Start> {
  if (!(await isSafetensors(path)))
    return { path, weights: findWeights(await loadTorch(path, { unknown: "placeholder" })) };
  if (!(await isCheckpoint(path))) return { path, weights: findWeights(await loadSafetensors(path)) };
  const saved = await loadCheckpoint<{ run?: SavedRun; best?: { weights: Record<string, Tensor> } }>(path);
  return { path, weights: saved.best?.weights ?? findWeights(saved), notes: saved.run?.notes };
}

/** The keys of `model` for which `start` has no weight of the right shape. Old checkpoints do not count batches. */
export function unmatchedKeys(model: Module, { weights }: Start): string[] {
  return Object.entries(model.stateDict())
    .filter(
      ([key, { shape }]) =>
        !(Object.hasOwn(weights, key) ? sameShape(weights[key].shape, shape) : key.endsWith("num_batches_tracked")),
    )
    .map(([key]) => key);
}

/** Gives `model` the weights of `start`. Those that depend on the number of classes may differ, and then start afresh. */
export function applyStart(model: Module, start: Start): void {
  const own = model.stateDict();
  const unmatched = unmatchedKeys(model, start);
  const lacking = unmatched.find((key) => !Object.hasOwn(start.weights, key));
  if (lacking) throw new Error(`${start.path} is the checkpoint of another network: it lacks ${lacking}`);
  const entries = Object.keys(own).map((key) => [
    key,
    unmatched.includes(key) ? own[key] : (start.weights[key] ?? own[key]),
  ]);
  model.loadStateDict(Object.fromEntries(entries));
}
