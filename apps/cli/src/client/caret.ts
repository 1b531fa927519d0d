import stringWidth from 'string-width';
import { printable } from '../terminal/printable.js';

/** How much of the query to show on each side, so that neither line wraps. */
const CONTEXT = 36;

/** The query, and under it a caret at `position`. */
export function withCaret(query: string, position: number): string {
  const before = [...printable(query.slice(0, position))];
  const after = [...printable(query.slice(position))];
  const left = (before.length > CONTEXT ? '…' : '') + before.slice(-CONTEXT).join('');
  const right = after.slice(0, CONTEXT).join('') + (after.length > CONTEXT ? '…' : '');
  return `  ${left}${right}\n  ${' '.repeat(stringWidth(left))}^`;
}
