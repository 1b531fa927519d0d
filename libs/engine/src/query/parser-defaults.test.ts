import { expect, it } from 'vitest';
import { Schema } from '../schema/schema.js';
import { parseQuery } from './parser.js';

const schema = new Schema({ fields: { body: { type: 'text' } } });

it('uses its defaults only where the text has no number', () => {
  const parse = (text) => parseQuery(text, { schema, defaultSlop: 3, defaultMaxEdits: 1 });
  expect([parse('"a b"').slop, parse('"a b"~0').slop]).toEqual([3, undefined]);
  expect([parse('wren~').maxEdits, parse('wren~2').maxEdits]).toEqual([1, 2]);
});

it('maps the names of fields', () => {
  const options = { schema, fieldMap: new Map([['text', 'body']]) };
  expect(parseQuery('text:wren', options)).toMatchObject({ field: 'body' });
  expect(() => parseQuery('body:wren', options)).toThrow('"body" is unknown');
});
