/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly source: string) {}
}

/** What a template may hold. Anything but `Html` is shown as text. */
export type Content = Html | string | number | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.source;
  if (Array.isArray(content)) return content.map(render).join("");
  return String(content ?? "").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes its values, so that a class or file name can never become markup. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, index) => part + render(values[index])).join(""));
}

/** What every section of a report has. */
export interface Heading {
  title: string;
  /** A sentence under the title on how to read it. */
  caption?: string;
}

/** One card of a report. */
export interface Section extends Heading {
  /** Whether it takes a whole row. */
  wide?: boolean;
  body: () => Html | Promise<Html>;
}
