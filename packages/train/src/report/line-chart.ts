import { checkFields } from "./checks.js";
import { type Heading, Html, html, type Section } from "./html.js";

/** One curve. Values that are not finite leave a gap. */
export interface Series {
  name: string;
  y: readonly number[];
  /** 1, 2, 3, … by default. */
  x?: readonly number[];
  /** `"points"` draws no line, for a scatter plot. */
  style?: "solid" | "dashed" | "points";
  /** A position in the palette, to give related curves one colour. */
  color?: number;
}

/** What `lineChart` draws. */
export interface LineChart extends Heading {
  xLabel: string;
  yLabel: string;
  series: readonly Series[];
  logX?: boolean;
  logY?: boolean;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart, without the yellow. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const MAX_MARKED_POINTS = 30;

function colorOf({ color }: Series, position: number): string {
  return PALETTE[(color ?? position) % PALETTE.length];
}

function axis(name: string, logarithmic: boolean) {
  const formatter = (value: number): string =>
    value !== 0 && Math.abs(value) < 1e-3 ? String(Number(value.toPrecision(3))) : value.toLocaleString("en-US");
  const type = logarithmic ? "log" : "value";
  const look = { nameLocation: "middle", nameGap: 28, axisLine: { onZero: false }, axisLabel: { formatter } } as const;
  return { name, type, scale: true, ...look } as const;
}

async function drawSvg({ xLabel, yLabel, series, logX = false, logY = false }: LineChart): Promise<Html> {
  // It takes a good part of a second to load, which `--help` should not wait for.
  const { init } = await import("echarts");
  const drawable = (value: number, logarithmic: boolean): number | null =>
    Number.isFinite(value) && (!logarithmic || value > 0) ? value : null;
  const wholeX = series.every(({ x }) => x === undefined || x.every(Number.isInteger));
  const chart = init(null, null, { renderer: "svg", ssr: true, width: 520, height: 300 });
  try {
    chart.setOption({
      animation: false,
      grid: { left: 56, right: 20, top: 14, bottom: 46 },
      xAxis: { ...axis(xLabel, logX), minInterval: wholeX ? 1 : 0, min: logX || wholeX ? "dataMin" : undefined },
      yAxis: axis(yLabel, logY),
      series: series.map((curve, position) => ({
        type: curve.style === "points" ? "scatter" : "line",
        data: curve.y.map((y, at) => [drawable(curve.x?.[at] ?? at + 1, logX), drawable(y, logY)]),
        color: colorOf(curve, position),
        lineStyle: { type: curve.style === "dashed" ? "dashed" : "solid" },
        symbol: "circle",
        symbolSize: 5,
        showSymbol: curve.y.length <= MAX_MARKED_POINTS,
        progressive: 0,
        silent: true,
      })),
    });
    // The library escapes the axes' names, which are the only text that it is given.
    return new Html(chart.renderToSVGString());
  } finally {
    chart.dispose();
  }
}

/** Curves or points over one pair of axes. */
export function lineChart(chart: LineChart): Section {
  checkFields("lineChart", chart, ["series"]);
  const legend = chart.series.map((curve, position) => {
    checkFields("lineChart", curve, ["y"]);
    const line = curve.style === "points" ? "dotted" : (curve.style ?? "solid");
    if (curve.x && curve.x.length !== curve.y.length) {
      throw new RangeError(`lineChart: "${curve.name}" has ${curve.x.length} x values and ${curve.y.length} y values`);
    }
    return html`<li><i style="border-top-style: ${line}; color: ${colorOf(curve, position)}"></i>${curve.name}</li>`;
  });
  const { title, caption } = chart;
  return { title, caption, body: async () => html`<ul class="legend">${legend}</ul>${await drawSvg(chart)}` };
}
