import { resolveQuery, type Searchable, SearchPool } from '@skerry/engine';
import { MemorySink, openView, prepareDocument, SegmentBuilder } from '@skerry/engine/internal';
import { SegmentFile } from '../../../libs/engine/dist/codec/segment-file.js';
import { HEADER_BYTES } from '../../../libs/engine/dist/codec/segment-format.js';
import { SegmentOutput } from '../../../libs/engine/dist/codec/segment-output.js';
import type { Random } from '../../../libs/engine/src/testing/random.js';
import { mutateBytes, mutateData, partsOf } from './mutations.js';
import { documentNumber, SCHEMA } from './samples.js';

function build(): Uint8Array {
  const builder = new SegmentBuilder();
  // Enough for postings in whole blocks.
  for (let n = 0; n < 300; n++) builder.add(prepareDocument(SCHEMA, documentNumber(n)), n);
  const sink = new MemorySink();
  builder.finish(sink);
  return sink.bytes();
}

export const SOUND_SEGMENT = build();

const file = new SegmentFile({ bytes: SOUND_SEGMENT });
const BODY = file.read(0, file.pageEnd(file.size));
const PARTS = partsOf(file.contents);
const SECTIONS = PARTS.filter(([, part]) => Array.isArray(part) && typeof part[1] === 'number' && part[1] > 0);

/** A changed segment whose checksums pass, so that the decoders get to see the damage. */
export function resealedSegment(random: Random): { where: string; bytes: Uint8Array } {
  const [name, [offset, length]] = random.pick(SECTIONS);
  const isInContents = random.chance(0.25);
  const sink = new MemorySink();
  const output = new SegmentOutput(sink);
  // A section's first bytes say how to read the rest.
  const end = offset + (random.chance(0.3) ? Math.min(length, 24) : length);
  output.write((isInContents ? BODY : mutateBytes(random, BODY, offset, end)).subarray(HEADER_BYTES));
  const contents = isInContents ? mutateData(random, file.contents, PARTS) : file.contents;
  output.finish(
    JSON.parse(JSON.stringify(contents, (_key, value) => (typeof value === 'bigint' ? Number(value) : value))),
  );
  return { where: isInContents ? 'contents' : `${name} at ${offset}`, bytes: sink.bytes() };
}

const query = (given: unknown) => resolveQuery(given, { schema: SCHEMA, allowLeadingWildcard: true });
const SEARCHES = [
  [
    query('ash "birch cedar"~1 w1* elm~1 dogs weighed:ash tag:*a* id:d7'),
    { limit: 400, fetch: { lazy: true, highlight: ['body'] } },
  ],
  [query({ type: 'payloadTerm', field: 'weighed', term: 'ash', function: 'max' }), {}],
  [query('+count:[5 TO 200] price:* when:2024-03-12'), { count: true, sort: ['-when', 'tag', 'price'] }],
  [
    query({ type: 'geoBox', field: 'place', minLat: 0, maxLat: 50, minLon: 0, maxLon: 90 }),
    { facets: { tag: {}, count: {}, flag: {} } },
  ],
  [query({ type: 'toParent', query: 'cone' }), { group: { field: 'tag' } }],
];

/** What comes of searches that between them read every section. */
async function readEverything(searcher: Searchable, deadline?: number): Promise<unknown[]> {
  const results = [];
  for (const [query, options] of SEARCHES) results.push(await searcher.search(query, { ...options, deadline }));
  return results;
}

const open = (pool: SearchPool, bytes: Uint8Array) =>
  openView(pool, { schema: SCHEMA, segments: [{ source: { bytes } }] });

/** One search thread, which holds the sound segment while it reads others. */
export class SegmentReader {
  private constructor(
    private readonly pool: SearchPool,
    private readonly sound: Searchable,
    readonly soundResults: unknown[],
  ) {}

  static async start(): Promise<SegmentReader> {
    const pool = new SearchPool({ threads: 1 });
    const sound = await open(pool, SOUND_SEGMENT);
    return new SegmentReader(pool, sound, await readEverything(sound));
  }

  async read(bytes: Uint8Array, patienceMs = Infinity): Promise<unknown[]> {
    const view = await open(this.pool, bytes);
    return readEverything(view, Date.now() + patienceMs).finally(() => view.close());
  }

  readSound(): Promise<unknown[]> {
    return readEverything(this.sound);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
