import type { Suite } from "./workload.js";

/** Training steps of whole networks. */
export const NETWORKS: Suite = { title: "Training steps", target: 1.2 };

/** Single layers of well-known networks, with both gradients. */
export const LAYERS: Suite = { title: "Layers, forward and backward", target: 1.15 };
