/** Markup. Whatever else is put in a template is text, and is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | false | undefined | readonly Part[];

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (typeof part === 'string') return part.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return part ? part.map(markupOf).join('') : '';
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(String.raw({ raw: strings }, ...parts.map(markupOf)));
}

/** A description, in which the only Markdown is `code`. */
export function prose(text = ''): Html {
  return html`${text.split('`').map((piece, place) => (place % 2 === 1 ? html`<code>${piece}</code>` : piece))}`;
}
