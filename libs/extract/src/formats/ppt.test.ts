import { expect, test } from 'vitest';
import { compoundFileOf, uint16s, uint32s } from '../testing/compound-file.js';
import { outcomeOf, textOf } from '../testing/extract.js';

const record = (head: number, type: number, body: Buffer) =>
  Buffer.concat([uint16s(head, type), uint32s(body.length), body]);
const text = (value: string) => record(0, 0x0fa0, Buffer.from(value, 'utf16le'));
const slide = (value: string) => record(0xf, 0x03ee, text(value));
const master = (value: string) => record(0xf, 0x03f8, text(value));
const notes = (slideId: number, value: string) =>
  record(0xf, 0x03f0, Buffer.concat([record(1, 0x03f1, uint32s(slideId, 0)), text(value)]));

/** Each save appends its objects, by id, as PowerPoint does. */
function pptOf(saves: Record<number, Buffer>[], token = 0xe391c05f): Buffer {
  let stream = Buffer.alloc(0);
  const append = (bytes: Buffer): number => (stream = Buffer.concat([stream, bytes])).length - bytes.length;
  let lastEdit = 0;
  for (const objects of saves) {
    const entries = Object.entries(objects).flatMap(([id, bytes]) => [(1 << 20) | Number(id), append(bytes)]);
    const directory = append(record(0, 0x1772, uint32s(...entries)));
    lastEdit = append(record(0, 0x0ff5, uint32s(0, 0, lastEdit, directory)));
  }
  const user = record(0, 0x0ff6, uint32s(20, token, lastEdit));
  return compoundFileOf({ 'PowerPoint Document': stream, 'Current User': user });
}

test('gives slides and notes as they were last saved, without the masters', async () => {
  const first = {
    1: master('Click'),
    2: notes(0, 'Click'),
    3: slide('draft'),
    4: slide('два'),
    5: notes(256, 'notes'),
  };
  expect(await textOf(pptOf([first, { 3: slide('final') }]))).toBe('final\nдва\nnotes');
});

test('a file with a password is encrypted', async () => {
  expect(await outcomeOf(pptOf([{ 1: slide('a') }], 0xf3d1c4df))).toMatchObject({ reason: 'encrypted' });
});
