import { collectGarbage, memoryStats } from "@x/core";
import { type Timer, timeAlternately } from "../harness/timing.js";
import type { Check } from "../harness/workload.js";

type Run = () => unknown;

/** The most tensor memory that one call adds. The peak never falls, so smaller calls must be measured first. */
function peakOf(run: Run): number {
  collectGarbage();
  const before = memoryStats().liveBytes;
  run();
  return memoryStats().peakBytes - before;
}

function timerOf(run: Run): Timer {
  return async (calls) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) run();
    return (performance.now() - start) / 1000;
  };
}

/** Checks that ten times the points cost at most 13 times the time and memory. The setups are the small and the large. */
export function tenfoldScaling(name: string, title: string, setups: readonly (() => Run)[]): Check {
  return {
    name,
    title,
    async measure() {
      const [small, large] = setups.map((setup) => {
        const run = setup();
        return { bytes: peakOf(run), timer: timerOf(run) };
      });
      const [short, long] = await timeAlternately([small.timer, large.timer], 2);
      return [
        { label: "time", value: long.seconds / short.seconds, unit: "×", atMost: 13 },
        { label: "memory", value: large.bytes / small.bytes, unit: "×", atMost: 13 },
      ];
    },
  };
}
