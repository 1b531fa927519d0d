import { readFileSync, writeFileSync } from 'node:fs';
import { IndexSearcher, resolveQuery, Schema } from '@skerry/engine';
import { FileSink, prepareDocument, Segment, SegmentBuilder } from '@skerry/engine/internal';
import { expect, onTestFinished, test } from 'vitest';
import { flipBit } from '../libs/store/src/testing/damage.js';
import { FIELDS, FIRST, LATER, SEARCHES } from './stored-formats/sample.js';
import { Scratch } from './testing/scratch.js';

const PAGE_BYTES = 4096;
const schema = new Schema({ fields: FIELDS });

function readsOf(segment: Segment): (() => unknown)[] {
  const searcher = new IndexSearcher({ schema, leaves: [{ segment }] });
  const search =
    (query: unknown, options = {}) =>
    () =>
      searcher.search(resolveQuery(query, { schema }), options);
  return [
    ...SEARCHES.map(([query]) => search(query)),
    ...['-weight', 'colors', 'id'].map((key) => search('flies:true', { sort: [key] })),
    search('body:beak', { facets: { colors: {} }, filter: resolveQuery('n:[5 TO 900]', { schema }) }),
    () => FIRST.map((_, doc) => [segment.source(doc), segment.lazySource(doc), segment.versionOf(doc)]).join(),
  ];
}

// A searcher mends a cached file in place and asks again, so a failed read must also leave nothing wrong in any cache.
test('whichever page of an open segment is damaged, a read is right or fails, and is right once the page is', () => {
  const scratch = new Scratch();
  onTestFinished(() => scratch.remove());
  const path = scratch.path('birds.seg');
  const [builder, sink] = [new SegmentBuilder(), new FileSink(path)];
  for (const bird of [...FIRST.slice(4), ...LATER]) builder.add(prepareDocument(schema, bird), bird.n);
  builder.finish(sink);
  builder.close();
  sink.close();
  const sound = readFileSync(path);
  const first = Segment.open({ path });
  const right = readsOf(first).map((read) => read());
  first.close();

  let pagesMet = 0;
  for (let place = PAGE_BYTES / 2; place < sound.length; place += PAGE_BYTES) {
    const segment = Segment.open({ path });
    const reads = readsOf(segment);
    writeFileSync(path, flipBit(sound, place));
    const answers = reads.map((read) => {
      try {
        return read();
      } catch (error) {
        expect(error).toMatchObject({ code: 'corrupt-index', message: expect.stringContaining(path) });
        return undefined;
      }
    });
    expect(answers.map((answer, n) => answer ?? right[n])).toEqual(right);
    if (answers.includes(undefined)) pagesMet++;
    writeFileSync(path, sound);
    expect(reads.map((read) => read())).toEqual(right);
    segment.close();
  }
  expect(pagesMet).toBeGreaterThan(sound.length / PAGE_BYTES / 2);
});
