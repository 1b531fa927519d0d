import { expect, test } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { SegmentFile } from '../codec/segment-file.js';
import { HEADER_BYTES } from '../codec/segment-format.js';
import { SegmentOutput } from '../codec/segment-output.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { checkSegment } from './check-segment.js';
import { Deletions } from './deletions.js';
import { segmentBytes } from './testing/build-segment.js';

const schema = new Schema({ fields: { body: { type: 'text' }, tag: { type: 'keyword' }, n: { type: 'long' } } });
const documents = [
  { id: 'a', body: 'ash birch', tag: ['x', 'y'], n: [2, 9], _children: [{ tag: 'x' }] },
  { id: 'b', body: 'cedar ash', tag: 'y', n: 1 },
  { id: 'c' },
].map((document) => prepareDocument(schema, document));

/** A segment that a faulty writer could have made: changed, and with checksums that pass. */
function changed(change) {
  const file = new SegmentFile({ bytes: segmentBytes(documents) });
  const body = file.read(0, file.pageEnd(file.size));
  const { contents } = file;
  const fields = Object.fromEntries(contents.fields.map((entry) => [entry.name, entry]));
  change({ ...fields, contents, bytesOf: ([offset, length]) => body.subarray(offset, offset + length) });
  const sink = new MemorySink();
  const output = new SegmentOutput(sink);
  output.write(body.subarray(HEADER_BYTES));
  output.finish(contents);
  return { bytes: sink.bytes() };
}

test('a sound segment has no damage', () => {
  expect(checkSegment(changed(() => undefined))).toEqual([]);
});

const respell = (bytes, from, to) => bytes.write(to, bytes.indexOf(from));

test.each([
  [({ body, bytesOf }) => respell(bytesOf(body.terms.blocks), 'cedar', 'b'), 'the term "bedar" is out of order'],
  [({ body }) => body.terms.sumTermFreq++, 'it has 4 occurrences, where the table of contents says 5'],
  [({ body, bytesOf }) => bytesOf(body.norms).fill(0), 'the norms and the postings differ at doc 1'],
  [({ body, bytesOf }) => bytesOf(body.terms.postings).fill(7), 'out of order or out of range'],
  [({ tag, id }) => (tag.column = id.column), 'The field "tag" is damaged: the column lacks the term'],
  [({ n }) => n.docCount--, 'The field "n" is damaged: it has 2 docs'],
  [({ n, bytesOf }) => bytesOf(n.column).subarray(-3, -1).reverse(), 'the values of doc 1 are out of order'],
  [({ id, bytesOf }) => respell(bytesOf(id.terms.blocks), 'c', 'd'), 'doc 3 is indexed as "d" but stored as "c"'],
  [({ contents, bytesOf }) => bytesOf(contents.source.records).fill(0), 'doc 0 is not a JSON object'],
  [({ _child, n }) => (_child.column = n.column), 'the child 1 is not followed by the rest of its block'],
  [({ contents }) => (contents.sort = schema.extend({ indexSort: ['n'] }).indexSort), 'not follow the index sort'],
  [({ contents }) => contents.fields.shift(), 'The table of contents is damaged'],
])('wrong structure under good checksums is found (%#)', (change, message) => {
  expect(checkSegment(changed(change)).join('\n')).toContain(message);
});

test('deletions must fit the segment and leave no orphan', () => {
  const source = { bytes: segmentBytes(documents) };
  expect(checkSegment(source, new Deletions(9))).toEqual(['The set of deletions is damaged: it is for 9 docs, not 4.']);
  const deletions = new Deletions(4);
  deletions.add(1);
  expect(checkSegment(source, deletions)).toEqual([expect.stringContaining('the child 0 lives')]);
  deletions.add(0);
  expect(checkSegment(source, deletions)).toEqual([]);
});
