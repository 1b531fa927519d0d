import { escapeHtml } from '../highlight/html.js';
import type { Suggestion, TextRange } from './suggestion.js';

/** The ranges must ascend by their starts. Those that touch become one. */
export function marked(text: string, ranges: readonly TextRange[]): Pick<Suggestion, 'text' | 'matches' | 'highlight'> {
  const matches: [number, number][] = [];
  for (const [start, end] of ranges) {
    const last = matches.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (end > start) matches.push([start, end]);
  }
  let highlight = '';
  let at = 0;
  for (const [start, end] of matches) {
    highlight += `${escapeHtml(text.slice(at, start))}<mark>${escapeHtml(text.slice(start, end))}</mark>`;
    at = end;
  }
  return { text, matches, highlight: highlight + escapeHtml(text.slice(at)) };
}
