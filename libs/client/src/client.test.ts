// Slips that only a caller without types can make.
import { expect, test, vi } from 'vitest';
import { SkerryClient } from './client.js';

test('an address in place of the options is refused, and not taken for the default server', () => {
  for (const address of ['http://127.0.0.1:9000', new URL('http://127.0.0.1:9000')]) {
    expect(() => new SkerryClient(address)).toThrow('new SkerryClient({ url })');
  }
});

test.each([
  ['one document to upsert', (index) => index.upsert({ id: 'a' }), 'upsert([document])'],
  ['text to upsert', (index) => index.upsert('{"id": "a"}'), 'upsert([document])'],
  ['an array to import', (index) => index.import([{ id: 'a' }]), 'Give objects to upsert'],
  ['an unknown format', (index) => index.import('{}', { format: 'jsonl' }), 'json, json-lines, csv, and not "jsonl"'],
  ['a number for an id', (index) => index.get(1), 'must be a well-formed string that is not empty, and not 1'],
])('%s is refused before anything is sent', async (_slip, call, advice) => {
  const fetch = vi.fn();
  await expect(call(new SkerryClient({ fetch }).index('books'))).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(advice),
    mayHaveWritten: false,
  });
  expect(fetch).not.toHaveBeenCalled();
});
