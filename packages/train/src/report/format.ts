import { checkNumber } from "@x/core/internal";

/** A fraction as a percentage with one decimal. */
export function percent(fraction: number): string {
  return `${(100 * checkNumber("percent", "the fraction", fraction)).toFixed(1)}%`;
}

/** Seconds as `4.2 s` or `3 min 05 s`. */
export function duration(seconds: number): string {
  if (checkNumber("duration", "seconds", seconds) < 59.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${String(whole % 60).padStart(2, "0")} s`;
}
