import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { carryDeletes } from '../index/carry-deletes.js';
import { resolveDeletes } from '../index/resolve-deletes.js';
import { findLive, readSource } from '../index/stored-document.js';
import { admitDocument, prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { IndexSearcher } from '../search/index-searcher.js';
import { mergeSegments } from './segment-merger.js';
import { Segment } from './segment.js';
import { buildSegment } from './testing/build-segment.js';

const schema = new Schema({ fields: { n: { type: 'long' }, notes: { type: 'text', lazy: true } } });

test('a parent is read back as it was sent, and a child by itself', () => {
  const children = ['{"id":"own","n":9007199254740993,"s":"],{\\""}', '{"notes":"long"}', '{}'];
  const json = `{"id":"a","_children":[${children.join(',')}],"n":1.0}`;
  const admitted = admitDocument(schema, json);
  expect(admitted.newFields).toEqual({ s: { type: 'text' } });
  expect(prepareDocument(admitted.schema, admitted.json)).toEqual(admitted.prepared);

  const segment = buildSegment([admitted.prepared]);
  const read = (doc, choice) => readSource({ segment, doc }, admitted.schema, choice);
  expect([0, 1, 2, 3].map((doc) => read(doc, { lazy: true }))).toEqual([...children, json]);
  expect(read(3, { fields: ['n'] })).toBe('{"n":1.0}');
  expect(read(3, { fields: ['_children'] })).toBe(`{"_children":[${children[0]},{},{}]}`);
  expect([segment.findId('a'), segment.findId('own')]).toEqual([[0, 1, 2, 3], []]);
  expect(findLive([{ segment }], 'a').doc).toBe(3);
});

test.each([
  [{ _children: {} }, '"_children" must be an array of objects, not an object.'],
  [{ _children: [{}, 1] }, 'Child 2 must be an object, not 1.'],
  [{ _children: [{ _children: [{}] }] }, 'Child 1 cannot have children of its own.'],
  [{ _children: [{ n: 'x' }] }, 'The long field "n" takes'],
  [{ _child: true }, '"_child" is reserved'],
])('%j is refused', (document, message) => {
  expect(() => admitDocument(schema, document)).toThrow(message);
});

test('a field takes its type from the whole block, and a strict schema takes children', () => {
  expect(admitDocument(schema, { x: 1, _children: [{ x: 'word' }] }).newFields).toEqual({ x: { type: 'text' } });
  const strict = schema.extend({ strict: true });
  expect(admitDocument(strict, { _children: [{ n: 1 }] }).prepared.children).toHaveLength(1);
  expect(() => admitDocument(strict, { _children: [{ x: 1 }] })).toThrow('"x" is not in the strict schema');
});

test('blocks replace each other whole, in any order of arrival, also twice and during a merge', () => {
  const anyBatch = fc.array(fc.record({ id: fc.constantFrom('a', 'b', 'c'), children: fc.option(fc.nat(40)) }), {
    minLength: 1,
    maxLength: 4,
  });
  const anyArrivals = fc.array(fc.record({ batch: fc.nat(), merges: fc.boolean() }), { maxLength: 8 });
  const check = (batches, arrivals, sorted) => {
    const own = sorted ? schema.extend({ indexSort: ['-n'] }) : schema;
    const newest = new Map();
    const remembered = [];
    let leaves = [];
    for (const arrival of arrivals) {
      const batch = arrival.batch % batches.length;
      const documents = [];
      const deletes = [];
      for (const { id, children } of batches[batch]) {
        // A delete comes after the documents of its batch.
        const n = batch * 10 + (children === null ? 9 : documents.length);
        const document = children === null ? undefined : { id, n, _children: Array(children).fill({ n }) };
        if (document) documents.push(prepareDocument(own, document));
        else deletes.push({ id, version: n });
        if (n >= (newest.get(id)?.n ?? 0)) newest.set(id, { n, document });
      }
      const added = documents.length > 0 ? [{ segment: buildSegment(documents, batch * 10) }] : [];
      const sink = new MemorySink();
      const hasLive = leaves.some(({ segment, deletions }) => segment.maxDoc > (deletions?.count ?? 0));
      const merged = arrival.merges && hasLive ? mergeSegments(leaves, sink) : undefined;
      const resolved = resolveDeletes({ live: leaves, added, deletes, remembered });
      remembered.push(...deletes);
      leaves = leaves.map((leaf, i) => ({ ...leaf, deletions: resolved.live[i] ?? leaf.deletions }));
      if (merged) {
        const now = leaves.map(({ deletions }) => deletions);
        leaves = [{ segment: Segment.open({ bytes: sink.bytes() }), deletions: carryDeletes(merged, now) }];
      }
      leaves.push(...added.map((leaf, i) => ({ ...leaf, deletions: resolved.added[i] })));
    }

    const searcher = new IndexSearcher({ leaves });
    for (const [id, { document }] of newest) {
      const stored = findLive(leaves, id);
      expect(stored && JSON.parse(readSource(stored, own))).toEqual(document);
      const query = { type: 'term', field: 'id', term: id };
      expect(searcher.count(query)).toBe(document ? 1 + document._children.length : 0);
      expect(searcher.count({ type: 'toChild', query })).toBe(document?._children.length ?? 0);
    }
  };
  fc.assert(fc.property(fc.array(anyBatch, { minLength: 1, maxLength: 5 }), anyArrivals, fc.boolean(), check), {
    numRuns: 60,
  });
});
