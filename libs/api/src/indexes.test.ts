import { expect, test } from 'vitest';
import { parseIndexDefinition } from './indexes.js';

test('an unknown key is named with its place', () => {
  expect(() => parseIndexDefinition({ fields: { body: { type: 'text', analyser: 'english' } } })).toThrow(
    'Unknown key "analyser" in "fields.body".',
  );
});

test('__proto__ is a field name like any other', () => {
  const { fields } = parseIndexDefinition(JSON.parse('{"fields": {"__proto__": {"type": "long"}}}'));
  expect(Object.entries(fields)).toEqual([['__proto__', { type: 'long' }]]);
  expect(() => parseIndexDefinition(JSON.parse('{"fields": {"__proto__": {"type": "wrong"}}}'))).toThrow('type');
});
