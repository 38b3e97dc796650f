import { describe } from "@x/core/internal";
import type { History } from "../fit/history.js";
import { duration } from "./format.js";
import type { Section } from "./html.js";
import { lineChart } from "./line-chart.js";
import { table } from "./table.js";

function curves({ epochs }: History): Section[] {
  const onValidation = (name: string) => ({
    name: "validation",
    y: epochs.map(({ validation }) => validation[name]),
    color: 1,
  });
  const names = Object.keys(epochs[0]?.validation ?? {});
  const losses = [
    { name: "training", y: epochs.map(({ loss }) => loss) },
    ...(names.length > 0 ? [onValidation("loss")] : []),
  ];
  return [
    lineChart({ title: "Loss", xLabel: "epoch", yLabel: "loss", series: losses }),
    ...names
      .filter((name) => name !== "loss")
      .map((name) =>
        lineChart({ title: `Validation ${name}`, xLabel: "epoch", yLabel: name, series: [onValidation(name)] }),
      ),
  ];
}

/** The curves of a training, and a table of its settings and timings. `settings` adds rows to that. */
export function trainingSections(
  history: History,
  settings: Readonly<Record<string, string | number>> = {},
): Section[] {
  if (!Array.isArray(history?.epochs))
    throw new TypeError(`trainingSections: expected what fit gave, got ${describe(history)}`);
  const seconds = history.epochs.reduce((sum, record) => sum + record.seconds, 0);
  const rows = Object.entries({
    ...settings,
    ...history.settings,
    "trained epochs": history.epochs.length,
    "kept epoch": history.keptEpoch,
    "training time": duration(seconds),
    "time an epoch": duration(seconds / Math.max(history.epochs.length, 1)),
  });
  return [...curves(history), table({ title: "Settings and timings", columns: ["setting", "value"], rows })];
}
