import type { SearchHit, SearchResponse } from '@skerry/client';
import type { Colors } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, grouped } from '../terminal/wording.js';

const SNIPPETS_PER_HIT = 2;
const MAX_TITLE_LENGTH = 100;

/** All that the highlighter escapes. */
const ESCAPED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };

const oneLine = (text: string) => printable(text.replace(/\s+/g, ' '));

const textOf = (html: string) => oneLine(html.replace(/&(#?\w+);/g, (whole, name: string) => ESCAPED[name] ?? whole));

/** With no colour, matches stand between asterisks, so that they still show. */
function renderSnippet(html: string, colors: Colors): string {
  const mark = (text: string) => (colors.isColorSupported ? colors.bold(colors.yellow(text)) : `**${text}**`);
  const parts = html.replace(/<\/mark>(\s*)<mark>/g, '$1').split(/<\/?mark>/);
  return parts
    .map((part, place) => (place % 2 === 1 ? mark(textOf(part)) : textOf(part)))
    .join('')
    .trim();
}

function titleOf({ document: { title } }: SearchHit): string {
  const characters = [...oneLine(typeof title === 'string' ? title : '').trim()];
  return characters.slice(0, MAX_TITLE_LENGTH).join('') + (characters.length > MAX_TITLE_LENGTH ? '…' : '');
}

function renderHit(hit: SearchHit, label: string, colors: Colors): string {
  // The title and a file's name are already in the heading, so they are worth a line only when nothing else matched.
  const { title = [], name = [], ...others } = hit.highlights ?? {};
  const elsewhere = Object.values(others).flat();
  const snippets = (elsewhere.length > 0 ? elsewhere : [...title, ...name]).slice(0, SNIPPETS_PER_HIT);
  const heading = [
    colors.bold(colors.cyan(printable(hit.id))),
    titleOf(hit),
    colors.dim(`(${hit.score?.toFixed(2) ?? 'not scored'})`),
  ];
  return [
    label + heading.filter((part) => part !== '').join('  '),
    ...snippets.map((snippet) => ' '.repeat(label.length) + renderSnippet(snippet, colors)),
  ].join('\n');
}

export function renderResults({ hits, total, tookMs }: SearchResponse, colors: Colors): string {
  const width = String(hits.length).length;
  const blocks = hits.map((hit, place) => renderHit(hit, `${String(place + 1).padStart(width)}. `, colors));
  const shown = hits.length < total ? `${grouped(hits.length)} of ` : '';
  const summary = `${shown}${counted(total, 'result')} in ${tookMs.toFixed(tookMs < 10 ? 1 : 0)} ms`;
  return [...blocks, colors.dim(summary)].join('\n\n');
}
