import fc from 'fast-check';
import { expect, it } from 'vitest';
import { heap } from '../kernels/heap.js';
import { FlatRecords } from './flat-record.js';
import { prepareDocument } from './prepare-document.js';
import { Schema } from './schema.js';

const fields = {
  text: { type: 'text' },
  bare: { type: 'text', positions: false, norms: false, positionGap: 0 },
  chain: { type: 'text', analyzer: { tokenizer: 'whitespace' } },
  stems: { type: 'text', languageField: 'word' },
  word: { type: 'keyword' },
  'é "': { type: 'keyword' },
  bytes: { type: 'keyword', binary: true },
  long: { type: 'long' },
  double: { type: 'double' },
  date: { type: 'date', resolution: 'day' },
  flag: { type: 'boolean' },
  geo: { type: 'geo' },
  kept: { type: 'stored' },
};
const schema = new Schema({ fields });
const records = new FlatRecords(schema);

const asString = (value) =>
  typeof value === 'object' ? heap.bytes.toString('utf8', value.pointer, value.pointer + value.length) : value;
const comparable = ({ id, fields, source }) => ({
  id,
  source: Buffer.from(source).toString().replace(/\r$/, ''),
  fields: fields.map((field) => ({ ...field, values: field.values.map(asString) })),
});

/** Gives whether the quick way took the record. */
function expectSameIfTaken(line) {
  const bytes = Buffer.from(line);
  const quick = records.prepare(bytes);
  if (quick) expect(comparable(quick)).toEqual(comparable(prepareDocument(schema, bytes)));
  return quick !== undefined;
}

it.each([
  '{"id":"a"}',
  ' { "id" : 7 ,\t"text" : "The \\"café\\"\\n\\u00e9 \\ud83d\\ude00\\/ is a text of more than sixteen bytes" } \r',
  '{"word":["a",null,"",3,true],"id":-0,"text":[],"bare":["x","y"],"\\u00e9 \\"":"q"}',
  '{"id":"a","long":[3,"-4",""],"double":-1.5E+3,"date":"2024-03-05T14:30:00Z","flag":false,"kept":1e999}',
  '{"id":"a","chain":"A b","bytes":"AAE=","text":0.10}',
])('takes %s, and prepares it as the general way does', (line) => {
  expect(expectSameIfTaken(line)).toBe(true);
});

it.each([
  ['no id', '{"text":"a"}'],
  ['an empty id', '{"id":""}'],
  ['a list of ids', '{"id":["a"]}'],
  ['a new field', '{"id":"a","other":1}'],
  ['a repeated key', '{"id":"a","text":"b","text":[]}'],
  ['a nested object', '{"id":"a","kept":{"b":1}}'],
  ['children', '{"id":"a","_children":[]}'],
  ['the mark of a child', '{"id":"a","_child":true}'],
  ['a number that a double would round', '{"id":"a","long":9007199254740993}'],
  ['a value of the wrong type', '{"id":"a","long":"many"}'],
  ['half of a surrogate pair', '{"id":"a","text":"\\ud83d"}'],
  ['bytes that are not UTF-8', Buffer.from('{"id":"a","text":"\xe9"}', 'latin1')],
  ['a keyword that is too long', `{"id":"a","word":"${'w'.repeat(32_767)}"}`],
  ['more values than it has room for', JSON.stringify({ id: 'a', long: Array(3000).fill(1) })],
  ['a line break', '{"id":\n"a"}'],
  ['text after the object', '{"id":"a"}\0'],
])('leaves a record with %s to the general way', (_, line) => {
  expect(expectSameIfTaken(line)).toBe(false);
});

it.each([
  [{ fields: { text: { type: 'text', lazy: true } } }, undefined],
  [{ fields: { word: { type: 'keyword' } }, indexSort: ['word'] }, undefined],
  [{}, 1],
])('takes nothing under %j with a depth of %s', (definition, maxDepth) => {
  expect(new FlatRecords(new Schema(definition), maxDepth).prepare(Buffer.from('{"id":"a"}'))).toBeUndefined();
});

it.each(['{"id":"a"}', '{"id":"a","text":"b"}', ' { "text" : ["b", "c"] , "word":"d,}" ,"long":1, "id" : 7 } \r'])(
  'leaves the fields that are not stored out of %s, as the general way does',
  (line) => {
    const unstored = { text: { type: 'text', stored: false }, long: { type: 'long', stored: false } };
    const partly = new Schema({ fields: { ...fields, ...unstored } });
    const bytes = Buffer.from(line);
    expect(comparable(new FlatRecords(partly).prepare(bytes))).toEqual(comparable(prepareDocument(partly, bytes)));
  },
);

it('agrees with the general way on whatever it takes, sound or damaged', () => {
  const escaped = (text) =>
    `"${text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
  const text = fc.string({ unit: fc.oneof(fc.string({ maxLength: 9 }), fc.string({ unit: 'binary', maxLength: 2 })) });
  const scalar = fc.oneof(
    text.map((value) => JSON.stringify(value)),
    text.map(escaped),
    fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }), fc.bigInt()).map(String),
    fc.constantFrom('null', 'true', 'false', '"2024-03-05"', '"12"', '""', '1e2', '-0', '0.50', '999999999999999'),
  );
  const value = fc.oneof(
    scalar,
    scalar,
    fc.array(scalar, { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
  );
  const member = fc.tuple(fc.constantFrom('id', 'text', 'word', ...Object.keys(fields)), value);
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(1),
    fc.constantFrom(...Buffer.from('"\\,:[]{}-+.0eEu \t\n\0d8\xc3', 'latin1')),
  );

  let taken = 0;
  const property = fc.property(
    fc.array(member, { maxLength: 3 }),
    fc.array(damage, { maxLength: 2 }),
    (members, edits) => {
      const line = [
        ...Buffer.from(`{"id":"a"${members.map(([key, json]) => `,${JSON.stringify(key)}:${json}`).join('')}}`),
      ];
      for (const [place, removed, byte] of edits) line.splice(place % line.length, removed, byte);
      if (expectSameIfTaken(line)) taken++;
    },
  );
  fc.assert(property, { numRuns: 5000 });
  expect(taken).toBeGreaterThan(500);
});
