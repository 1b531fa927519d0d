import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Fields } from '../fields/fields.js';
import { ByteReader } from '../protocol/byte-reader.js';
import { convert } from './converter.js';
import { recordBatches } from './record-batches.js';
import { csvScanner, listScanner } from './scanners.js';

const COMMA = 0x2c;
const stored = (type) => ({ type, store: true });
const fields = Fields.NONE.register(
  { a: stored('atom'), b: stored('text'), int: stored('int'), float: stored('float') },
  'test',
);
const cuts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

function inPieces(bytes, sizes) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += pieces.at(-1).length)
    pieces.push(bytes.subarray(at, at + sizes[pieces.length % sizes.length]));
  return pieces;
}

/** The documents, the reasons for each bad row, and whatever follows the last row. */
async function read(text, sizes, names = ['a', 'b']) {
  const input = new ByteReader(Readable.from(inPieces(Buffer.from(text), sizes)));
  const result = { documents: [], rejected: [], rest: '' };
  function isRecord(rest) {
    result.rest = rest.toString();
    return false;
  }
  const format = { layout: 'csv', delimiter: COMMA, columns: names.map((name) => fields.get(name, '')) };
  for await (const { bytes, ends, offset, index } of recordBatches(
    input,
    { scanner: csvScanner(COMMA), isRecord },
    1e6,
    { resize() {} },
  )) {
    const lines = convert({ bytes, firstLine: index, context: { format, ends, offset, goesOn: true } }, 0);
    const texts = Buffer.from(lines.bytes).toString().split('\n');
    expect(texts).toHaveLength(ends.length + 1);
    result.documents.push(...texts.filter(Boolean).map((line) => ({ ...JSON.parse(line), id: undefined })));
    result.rejected.push(...lines.rejected.map(({ detail }) => detail));
  }
  return result;
}

const awkward = fc.string({ unit: fc.constantFrom(...'ab ,,""\n\r\\\té😀\0') });

it('reads back any table, wherever the stream is cut', async () => {
  const cell = fc.tuple(awkward, fc.boolean());
  const written = ([text, isQuoted]) =>
    isQuoted || /^"|[,\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell)),
      fc.constantFrom('\n', '\r\n'),
      cuts,
      async (rows, lineEnd, sizes) => {
        const text = rows.map((row) => row.map(written).join() + lineEnd).join('');
        const documents = rows.map(([[a], [b]]) => ({ a: a || undefined, b: b || undefined }));
        expect(await read(text, sizes)).toEqual({ documents, rejected: [], rest: '' });
      },
    ),
    { numRuns: 300 },
  );
});

it('gives any bytes the same documents and errors, wherever the stream is cut', async () => {
  const bytes = fc.array(fc.constantFrom(...Buffer.from('a1,,"""\n\n\r\xff', 'latin1')), {
    maxLength: 40,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(bytes, cuts, async (given, sizes) => {
      const whole = await read(given, [given.length]);
      expect(await read(given, sizes)).toEqual(whole);
      for (const detail of whole.rejected) expect(detail).toMatch(/^doc at offset \d+: /);
    }),
    { numRuns: 500 },
  );
});

it('reads a number the same whether or not a space follows it, which takes the general way', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'0001279999..--+e '), minLength: 1, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(cell, fc.constantFrom('int', 'float'), async (text, name) => {
      const [quick, general] = await Promise.all([text, `${text} `].map((row) => read(`${row}\n`, [99], [name])));
      // JSON has a zero with a sign, and the engine has not.
      expect(JSON.stringify(quick.documents)).toBe(JSON.stringify(general.documents));
    }),
    { numRuns: 500 },
  );
});

it('finds the objects of a JSON list, wherever the stream is cut', () => {
  fc.assert(
    fc.property(
      fc.array(fc.dictionary(awkward, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 })),
      cuts,
      (objects, sizes) => {
        const bytes = Buffer.from(`${JSON.stringify(objects).slice(1)}, "more": {}}`);
        const scan = listScanner();
        const ends = inPieces(bytes, sizes).flatMap((piece) =>
          scan(piece).map((end) => piece.byteOffset - bytes.byteOffset + end),
        );
        const texts = ends.map((end, i) => bytes.subarray(i === 0 ? 0 : ends[i - 1] + 1, end).toString());
        expect(texts).toEqual(objects.map((object) => JSON.stringify(object)));
      },
    ),
  );
});
