import { escapeUTF8 as escapeHtml } from 'entities/escape';

export { escapeHtml };

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Puts tags around the marks, which ascend and do not overlap. Unless `raw`, the text is escaped. */
export function markUp<Mark extends Span>(
  text: string,
  marks: readonly Mark[],
  tagsOf: (mark: Mark) => readonly [open: string, close: string],
  { raw }: { raw: boolean },
): string {
  const part = (start: number, end?: number) => (raw ? text.slice(start, end) : escapeHtml(text.slice(start, end)));
  let html = '';
  let at = 0;
  for (const mark of marks) {
    const [open, close] = tagsOf(mark);
    html += part(at, mark.start) + open + part(mark.start, mark.end) + close;
    at = mark.end;
  }
  return html + part(at);
}
