import { expect, test } from 'vitest';
import { boostedField } from './boosted-field.js';
import { Schema } from './schema.js';

const schema = new Schema({ fields: { title: { type: 'text' }, size: { type: 'long' } } });
const refusal = (message) =>
  expect.objectContaining({ code: 'invalid-schema', message: expect.stringMatching(message) });

test('id is always a keyword, and inherited names are no fields', () => {
  expect(new Schema().field('id')).toEqual({ type: 'keyword' });
  expect(schema.field('constructor')).toBeUndefined();
});

test('bare words search every text field, later ones too, until default fields are set', () => {
  const grown = new Schema(schema.toJSON()).extend({ fields: { body: { type: 'text' } } });
  expect(grown.defaultFields).toEqual(['title', 'body']);
  const chosen = grown.extend({ defaultFields: ['body^2.5'] }).extend({ fields: { note: { type: 'text' } } });
  expect(chosen.defaultFields.map((entry) => boostedField(chosen, entry))).toEqual([{ name: 'body', boost: 2.5 }]);
});

test('a schema survives JSON, whatever its fields are called', () => {
  const odd = new Schema(JSON.parse('{"fields":{"__proto__":{"type":"date"},"_id":{"type":"text"}},"strict":true}'));
  const copy = new Schema(JSON.parse(JSON.stringify(odd)));
  expect(copy.field('__proto__')).toEqual({ type: 'date' });
  expect(copy.fieldNames).toEqual(['id', '__proto__', '_id']);
  expect(copy.strict).toBe(true);
});

test('a field can be repeated but not changed', () => {
  expect(schema.extend({ fields: { title: { type: 'text', analyzer: 'standard', lazy: false } } })).toBe(schema);
  expect(() => schema.extend({ fields: { size: { type: 'double' } } })).toThrow(refusal(/"size" is long .* double/));
  expect(() => schema.extend({ fields: { title: { type: 'text', analyzer: 'english' } } })).toThrow(refusal(/"title"/));
});

test('growth stops at the limit', () => {
  const change = { fields: { third: { type: 'text' } } };
  expect(schema.extend(change, { maxFields: 3 }).field('third')).toBeDefined();
  expect(() => schema.extend(change, { maxFields: 2 })).toThrow(refusal(/"third".*limit of 2 fields/));
});

test.each([
  [null, /must be an object/],
  [{ feilds: {} }, /"feilds"/],
  [{ fields: [] }, /"fields"/],
  [{ fields: { a: 'text' } }, /"a" must be an object/],
  [{ fields: { a: { type: 'string' } } }, /"a".*"string"/],
  [{ fields: { a: { type: 'text', analyzer: 'klingon' } } }, /"a".*klingon/],
  [{ fields: { a: { type: 'long', analyzer: 'standard' } } }, /only text/],
  [{ fields: { id: { type: 'long' } } }, /"id"/],
  [{ fields: { _score: { type: 'long' } } }, /reserved/],
  [{ fields: { '': { type: 'long' } } }, /empty/],
  [{ defaultFields: ['body'] }, /"body"/],
  [{ fields: { a: { type: 'stored' } }, defaultFields: ['a'] }, /default field/],
  [{ operator: 'xor' }, /"xor"/],
])('refuses %j', (definition, message) => {
  expect(() => new Schema(definition)).toThrow(refusal(message));
});
