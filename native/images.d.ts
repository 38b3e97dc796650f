import type sharp from "sharp";

export type { Metadata, Sharp } from "sharp";

/** Loads the image decoder. */
export function loadSharp(): Promise<typeof sharp>;
