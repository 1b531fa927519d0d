import type { Indexed, Peer, Timed } from './peer.js';

export type Result = Indexed & Timed;

/** A side is absent when only the other was run. */
export type Results = Partial<Record<Peer['name'], Result>>;

const MEASURES = ['top10', 'count'] as const;

type Measure = (typeof MEASURES)[number];

export const ratio = (part: number, whole: number): string => `${(part / whole).toFixed(2)}×`;

export function table(rows: readonly string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(0)) : cell.padStart(widthOf(column));
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

function geometricMean({ queries }: Result, measure: Measure): number {
  const kinds = Object.values(queries);
  return Math.exp(kinds.reduce((sum, kind) => sum + Math.log(kind[measure]), 0) / kinds.length);
}

/** Each side's figures, and skerry's divided by Lucene's. */
export function formatTables({ skerry, lucene }: Results): string {
  const sides = [skerry, lucene].filter((side) => side !== undefined);
  const headings = [skerry && 'skerry', lucene && 'Lucene', skerry && lucene && 'ratio'].filter(
    (name) => name !== undefined,
  );
  const cells = (figure: (side: Result) => number, digits = 1): string[] => [
    ...sides.map((side) => figure(side).toFixed(digits)),
    ...(skerry && lucene ? [ratio(figure(skerry), figure(lucene))] : []),
  ];

  const kindRows = Object.keys(sides[0]?.queries ?? {}).map((kind) => [
    kind,
    ...MEASURES.flatMap((measure) => cells((side) => side.queries[kind]?.[measure] ?? NaN)),
  ]);
  const subject = [skerry && 'skerry', lucene && `Lucene ${lucene.version}`].filter(Boolean).join(' against ');
  return [
    `${subject}, ${sides[0]?.documents.toLocaleString('en')} documents. Lower is better.`,
    table([
      ['', ...['top ten', 'count'].flatMap((title) => headings.map((_, i) => (i === 0 ? title : '')))],
      ['mean µs', ...headings, ...headings],
      ...kindRows,
      ['geometric mean', ...MEASURES.flatMap((measure) => cells((side) => geometricMean(side, measure)))],
    ]),
    table([
      ['', ...headings],
      ['indexing, s', ...cells((side) => side.indexSeconds, 2)],
      ['index, bytes', ...cells((side) => side.bytes, 0)],
    ]),
  ].join('\n\n');
}

/** What has no counterpart in Lucene, whose heap is the JVM's choice and whose mapped files count as memory. */
export function formatFootprint(skerry: Result, unscaled?: Indexed): string {
  const megabytes = (bytes = NaN): string => (bytes / 1e6).toFixed(0);
  const growth = unscaled && `${(skerry.indexSeconds / unscaled.indexSeconds).toFixed(1)}×`;
  return table([
    ['', 'skerry'],
    ['peak memory indexing and merging, MB', megabytes(skerry.peakBytes)],
    ['peak memory searching, MB', megabytes(skerry.searchPeakBytes)],
    ['process start to first answer, s', skerry.firstAnswerSeconds?.toFixed(2) ?? ''],
    ...(growth ? [['indexing time, against the unscaled corpus', growth]] : []),
  ]);
}

export function formatJson({ skerry, lucene }: Results): string {
  const summary = (side?: Result) =>
    side && { indexSeconds: side.indexSeconds, bytes: side.bytes, queries: side.queries };
  return JSON.stringify({ skerry: summary(skerry), lucene: summary(lucene) });
}
