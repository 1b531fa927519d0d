import { exactJson } from '@skerry/api/exact-json';
import type { SearchHit, SearchResponse } from '@skerry/client';
import type { Colors } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, grouped } from '../terminal/wording.js';
import { wrapped } from '../terminal/wrap.js';

const SNIPPETS_PER_HIT = 2;
const FIELDS_PER_HIT = 4;
const TITLE_FIELDS = ['title', 'name'];
const MAX_TITLE_LENGTH = 100;
const MAX_VALUE_LENGTH = 60;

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

function shortened(text: string, most: number): string {
  const characters = [...oneLine(text).trim()];
  return characters.slice(0, most).join('') + (characters.length > most ? '…' : '');
}

/** The fields that the heading does not show, for a hit with no snippet, as a range or a wildcard gives. */
function renderFields(document: SearchHit['document'], titleField: string | undefined, colors: Colors): string[] {
  return Object.entries(document)
    .filter(([field]) => field !== 'id' && field !== titleField)
    .slice(0, FIELDS_PER_HIT)
    .map(([field, value]) => {
      const text = typeof value === 'string' ? value : exactJson(value);
      return `${colors.dim(`${oneLine(field)}:`)} ${shortened(text, MAX_VALUE_LENGTH)}`;
    });
}

function renderHit(hit: SearchHit, label: string, colors: Colors, columns: number): string {
  const { id, score, document, highlights } = hit;
  const titleField = TITLE_FIELDS.find((field) => typeof document[field] === 'string');
  const heading = [
    colors.bold(colors.cyan(printable(id))),
    titleField === undefined ? '' : shortened(document[titleField] as string, MAX_TITLE_LENGTH),
    colors.dim(`(${score?.toFixed(2) ?? 'not scored'})`),
  ];
  // The title and a file's name are already in the heading, so they are worth a line only when nothing else matched.
  const { title = [], name = [], ...others } = highlights ?? {};
  const elsewhere = Object.values(others).flat();
  const snippets = (elsewhere.length > 0 ? elsewhere : [...title, ...name]).slice(0, SNIPPETS_PER_HIT);
  const details =
    snippets.length > 0
      ? snippets.map((snippet) => renderSnippet(snippet, colors))
      : renderFields(document, titleField, colors);
  const indent = ' '.repeat(label.length);
  return [
    label + heading.filter((part) => part !== '').join('  '),
    ...details.flatMap((text) => wrapped(text, columns - indent.length)).map((line) => indent + line),
  ].join('\n');
}

export function renderResults({ hits, total, tookMs }: SearchResponse, colors: Colors, columns = Infinity): string {
  const width = String(hits.length).length;
  const blocks = hits.map((hit, place) => renderHit(hit, `${String(place + 1).padStart(width)}. `, colors, columns));
  const shown = hits.length < total ? `${grouped(hits.length)} of ` : '';
  const summary = `${shown}${counted(total, 'result')} in ${tookMs.toFixed(tookMs < 10 ? 1 : 0)} ms`;
  return [...blocks, colors.dim(summary)].join('\n\n');
}
