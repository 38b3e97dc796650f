import { describe, writeAtomically } from "@x/core/internal";
import { Html, html, type Section } from "./html.js";

/** A page of results. */
export interface Report {
  title: string;
  /** A few sentences under the title. */
  summary?: string;
  /** The headline figures, by label. */
  figures?: Readonly<Record<string, string | number>>;
  sections: readonly Section[];
}

const STYLE = new Html(`
body { margin: 0 auto; padding: 2rem 1rem; max-width: 72rem; font: 15px/1.5 system-ui, sans-serif;
  color: #1c2430; background: #f5f6f8; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.7rem; }
h2 { margin: 0; font-size: 1.05rem; }
p, dt, figcaption { margin: 0.2rem 0 0; color: #566070; }
dl { display: flex; flex-wrap: wrap; gap: 0.5rem 2.5rem; }
dd { margin: 0; font-size: 1.4rem; font-weight: 600; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(28rem, 100%), 1fr)); grid-auto-flow: dense;
  gap: 1rem; margin-top: 1.5rem; }
section { padding: 1rem 1.25rem; border: 1px solid #dfe3e8; border-radius: 8px; background: white; overflow-x: auto; }
section > div { margin-top: 0.75rem; }
.wide { grid-column: 1 / -1; }
svg { display: block; width: 100%; max-width: 44rem; height: auto; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: 0; padding: 0; list-style: none; font-size: 0.85rem; }
.legend i { display: inline-block; width: 1.3rem; margin-right: 0.35rem; vertical-align: middle; border-top: 3px; }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(4.5rem, 1fr)); gap: 0.4rem; }
.large { grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr)); }
figure { margin: 0; font-size: 0.75rem; line-height: 1.2; text-align: center; }
img { display: block; width: 100%; max-width: 44rem; image-rendering: pixelated; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.7rem; border-bottom: 1px solid #e8ebef; text-align: left; }
.mistake, .mistake figcaption { color: #b3261e; }
.mistake img { outline: 3px solid; outline-offset: -3px; }
tr.mistake { background: #fdeeec; }
.number { text-align: right; }
.matrix { width: auto; font-size: 0.8rem; }
.matrix th { border: 0; padding: 0.3rem 0.4rem; font-weight: 400; text-align: right; }
.matrix thead th { vertical-align: bottom; text-align: center; }
.matrix thead span { writing-mode: vertical-rl; rotate: 180deg; max-height: 9rem; text-align: left; }
.matrix td { min-width: 2rem; padding: 0.4rem 0.15rem; border: 1px solid white; text-align: center; }
`);

async function renderSection({ title, caption, wide, body }: Section): Promise<Html> {
  return html`<section class="${wide ? "wide" : ""}">
<h2>${title}</h2>${caption && html`<p>${caption}</p>`}
<div>${await body()}</div>
</section>
`;
}

/** Writes the report as one HTML file, which has no script and loads nothing. */
export async function saveReport(path: string, report: Report): Promise<void> {
  const { title, summary, figures = {}, sections } = { ...report };
  if (typeof path !== "string") throw new TypeError(`saveReport: expected a path first, got ${describe(path)}`);
  if (!Array.isArray(sections) || !sections.every((section) => typeof section?.body === "function")) {
    throw new TypeError(
      `saveReport: sections must be an array of charts, tables and pictures, got ${describe(sections)}`,
    );
  }
  const page = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>${summary && html`<p>${summary}</p>`}
<dl>${Object.entries(figures).map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>
<main>
${await Promise.all(sections.map(renderSection))}</main>
</body>
</html>
`;
  await writeAtomically("saveReport", path, page.source);
}
