import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EngineError } from '../errors.js';
import { encodeDouble, encodeGeo } from './column-value.js';
import { admitDocument, prepareDocument } from './prepare-document.js';
import { Schema } from './schema.js';

const TYPES = ['text', 'keyword', 'long', 'double', 'date', 'boolean', 'geo', 'stored'];
const schema = new Schema({
  fields: { ...Object.fromEntries(TYPES.map((type) => [type, { type }])), big: { type: 'text', lazy: true } },
});
const refusal = (message) =>
  expect.objectContaining({ code: 'invalid-document', message: expect.stringMatching(message) });
const withValue = (field, json) => `{"id":"a","${field}":${json}}`;

describe('prepareDocument', () => {
  const point = encodeGeo({ lat: 10, lon: -20.5 });

  test.each([
    ['text', '["a",3,true,null,["b"]]', ['a', '3', 'true', 'b']],
    ['text', '"a\\ud800"', ['a\uFFFD']],
    ['keyword', '["",12345678901234567891]', ['', '12345678901234567891']],
    ['long', '[9223372036854775807,-9223372036854775808]', [2n ** 63n - 1n, -(2n ** 63n)]],
    ['long', '["9007199254740993"," 7 ",3.0,1e3]', [9007199254740993n, 7n, 3n, 1000n]],
    ['double', '[3,"-2.5e1",-0.0]', [encodeDouble(3), encodeDouble(-25), 0n]],
    ['date', '["1970-01-02","1970-01-01T01:00:00+01:00",5,"86400000"]', [86_400_000n, 0n, 5n, 86_400_000n]],
    ['boolean', '[true,"False",1]', [1n, 0n, 1n]],
    ['geo', '[10,-20.5]', [point]],
    ['geo', '[{"lat":10,"lon":-20.5},"10, -20.5",[10,-20.5]]', [point, point, point]],
  ])('%s takes %s', (field, json, values) => {
    const prepared = prepareDocument(schema, withValue(field, json));
    expect(prepared.fields).toEqual([expect.objectContaining({ name: field, type: field, values })]);
    expect(prepared.source).toBe(withValue(field, json));
  });

  test.each([
    ['text', 'null'],
    ['keyword', '[]'],
    ['long', '""'],
    ['unknown', '[null,{}]'],
    ['stored', '{"any":[1,{"thing":2}]}'],
  ])('%s has nothing to index in %s', (field, json) => {
    expect(prepareDocument(schema, withValue(field, json)).fields).toEqual([]);
  });

  test.each([
    ['long', '3.5'],
    ['long', '9223372036854775808'],
    ['long', '1.234567890123456789e18'],
    ['long', '"0x10"'],
    ['double', '1e999'],
    ['double', 'true'],
    ['date', '"2023-02-29"'],
    ['boolean', '"yes"'],
    ['geo', '{"lat":91,"lon":0}'],
    ['geo', '[1,2,3]'],
    ['text', '{"a":1}'],
    ['keyword', `"${'é'.repeat(16_384)}"`],
    ['unknown', '1'],
  ])('%s refuses a bad value by name (%#)', (field, json) => {
    expect(() => prepareDocument(schema, withValue(field, json))).toThrow(refusal(`"${field}"`));
  });

  test.each([
    ['{"id":"a"', /not valid JSON/],
    ['[1]', /JSON object/],
    ['{}', /no "id"/],
    ['{"id":""}', /empty/],
    ['{"id":["a"]}', /string or a number/],
    ['{"id":"\\ud800"}', /surrogate/],
    [{ id: 'x'.repeat(32_767) }, /32766 bytes/],
    [{ id: 'a', double: NaN }, /"double" is NaN/],
    [{ id: 'a', keyword: new Set(['x']) }, /"keyword" is a Set/],
    [{ id: 'a', date: new Date(NaN) }, /"date" is an invalid date/],
    [Promise.resolve({ id: 'a' }), /it is a Promise/],
    [Buffer.from('{"id":"\xff"}', 'latin1'), /UTF-8/],
    [withValue('stored', '['.repeat(64) + ']'.repeat(64)), /64 levels/],
    [withValue('stored', '['.repeat(100_000) + ']'.repeat(100_000)), /64 levels/],
  ])('refuses a bad document (%#)', (input, message) => {
    expect(() => prepareDocument(schema, input)).toThrow(refusal(message));
  });

  test('reads bytes with a byte-order mark, and values with bigints and dates', () => {
    expect(prepareDocument(schema, Buffer.from('\uFEFF{"id":"é"}'))).toMatchObject({ id: 'é', source: '{"id":"é"}' });
    expect(prepareDocument(schema, { id: 2n ** 60n + 1n, date: new Date(0) })).toMatchObject({
      id: '1152921504606846977',
      source: '{"id":1152921504606846977,"date":"1970-01-01T00:00:00.000Z"}',
    });
  });

  test('the source keeps half a surrogate pair through UTF-8', () => {
    const { source } = prepareDocument(schema, '{"id":"a","text":"😀\ud83d"}');
    expect(JSON.parse(Buffer.from(source).toString()).text).toBe('😀\ud83d');
  });

  test('lazy fields are stored apart, and the rest keeps its digits', () => {
    const prepared = prepareDocument(schema, '{"id":"a", "b\\u0069g":"x\\"},\\\\","stored":{"big":1.10}}');
    expect(prepared.source).toBe('{"id":"a","stored":{"big":1.10}}');
    expect(JSON.parse(prepared.lazySource)).toEqual({ big: 'x"},\\' });
  });
});

describe('admitDocument', () => {
  const empty = new Schema();

  test.each([
    ['"2024"', 'text'],
    ['"2024-03-05"', 'date'],
    ['3', 'double'],
    ['9007199254740993', 'long'],
    ['123456789012345678901234567890', 'double'],
    ['[null,false]', 'boolean'],
    ['[1,"a"]', 'text'],
    ['{"lat":1,"lon":2}', 'geo'],
  ])('%s makes a %s field', (json, type) => {
    expect(admitDocument(empty, withValue('f', json)).newFields).toEqual({ f: { type } });
  });

  test('3.5 may follow 3', () => {
    const first = admitDocument(empty, { price: 3 });
    const second = admitDocument(first.schema, { price: 3.5 });
    expect(second.schema).toBe(first.schema);
    expect(second.prepared.fields[0].values).toEqual([encodeDouble(3.5)]);
  });

  test('nested keys become dotted fields, and odd names are only names', () => {
    const json = '{"by":[{"name":"a"},{"name":"b"}],"by.name":"c","_id":"x","__proto__":{"id":9007199254740993},"":1}';
    expect(admitDocument(empty, json).prepared.fields.map(({ name, values }) => [name, values])).toEqual([
      ['by.name', ['a', 'b', 'c']],
      ['_id', ['x']],
      ['__proto__.id', [9007199254740993n]],
    ]);
  });

  test.each(['{}', ' { } ', '{"id":null}', '{"a":1.50,"id":null}'])('adds an id to %s', (json) => {
    const admitted = admitDocument(empty, json);
    expect(admitted.prepared.id).toHaveLength(36);
    expect(JSON.parse(admitted.json)).toEqual({ ...JSON.parse(json), id: admitted.prepared.id });
  });

  test('refuses a field that a strict schema lacks, a reserved name, and one field too many', () => {
    expect(() => admitDocument(new Schema({ strict: true }), { a: 1 })).toThrow(refusal(/"a".*strict/));
    expect(() => admitDocument(empty, { _doc: 1 })).toThrow(refusal(/reserved/));
    expect(() => admitDocument(empty, { a: 1, b: 2 }, { maxFields: 1 })).toThrow(refusal(/limit of 1 fields/));
  });

  test('what is admitted stays preparable and whole as the schema grows', () => {
    const key = fc.constantFrom('a', 'b', 'a.b', 'lat', 'lon', 'big', '__proto__');
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(null, '', 'x"\\', '2024-03-05', 1, 2.5, true, 2 ** 60, { lat: 1, lon: 2 }),
        fc.array(tie('value'), { maxLength: 2 }),
        fc.dictionary(key, tie('value'), { maxKeys: 2 }),
      ),
    }));
    fc.assert(
      fc.property(fc.array(fc.dictionary(key, value, { maxKeys: 3 })), (documents) => {
        let grown = schema;
        const admitted = [];
        for (const document of documents) {
          try {
            admitted.push({ document, ...admitDocument(grown, document) });
            grown = admitted.at(-1).schema;
          } catch (error) {
            expect(error).toBeInstanceOf(EngineError);
          }
        }
        for (const { document, json, prepared } of admitted) {
          const again = prepareDocument(grown, json);
          expect([again.id, again.source]).toEqual([prepared.id, prepared.source]);
          const stored = { ...JSON.parse(again.source), ...JSON.parse(again.lazySource ?? '{}') };
          expect(stored).toEqual({ ...document, id: prepared.id });
        }
      }),
      { numRuns: 500 },
    );
  });
});
