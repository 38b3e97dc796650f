import { rank } from "@x/core/distributed";

/** Prints a line, once however many ranks call it. */
export function log(line: string): void {
  if (rank() === 0) console.log(line);
}
