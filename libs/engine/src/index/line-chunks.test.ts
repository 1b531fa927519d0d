import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineChunks } from './line-chunks.js';

async function read(input, maxLineBytes) {
  const lines = [];
  const tooLong = [];
  for await (const chunk of lineChunks(input, maxLineBytes)) {
    if ('detail' in chunk) {
      tooLong.push(chunk.line);
      continue;
    }
    // As a thread gets it.
    const bytes = structuredClone(chunk.bytes, { transfer: [chunk.bytes.buffer] });
    const own = Buffer.from(bytes).toString().split('\n');
    expect(own.pop()).toBe('');
    expect(chunk).toMatchObject({ firstLine: lines.length + 1, lineCount: own.length });
    lines.push(...own);
  }
  return { lines, tooLong };
}

/** Reuses one buffer, as some sources do. */
function* piecesOf(bytes, size) {
  const piece = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size) yield piece.subarray(0, bytes.copy(piece, 0, at));
}

test.each([
  { scale: 1, numRuns: 300 },
  { scale: 50_001, numRuns: 8 },
])('gives every line once, however the stream is cut, at scale $scale', async ({ scale, numRuns }) => {
  const anyLengths = fc.array(fc.nat(15), { maxLength: 12 });
  const anySize = fc.integer({ min: 1, max: 30 });
  await fc.assert(
    fc.asyncProperty(anyLengths, anySize, anySize, fc.boolean(), async (lengths, pieceSize, limit, endsLine) => {
      const lines = [...lengths.map((length, index) => 'éàü'[index % 3].repeat(length * scale)), 'z'];
      const bytes = Buffer.from(lines.join('\n') + (endsLine ? '\n' : ''));
      const fits = (line) => Buffer.byteLength(line) <= limit * scale;
      expect(await read(piecesOf(bytes, pieceSize * scale), limit * scale)).toEqual({
        lines: lines.map((line) => (fits(line) ? line : '')),
        tooLong: lines.flatMap((line, index) => (fits(line) ? [] : [index + 1])),
      });
    }),
    { numRuns },
  );
});

test('takes nothing, or a last line that is too long', async () => {
  expect(await read('', 5)).toEqual({ lines: [], tooLong: [] });
  expect(await read(['a\nbbb', 'bbb'], 5)).toEqual({ lines: ['a'], tooLong: [2] });
});

test('names input that is not JSON Lines at all', async () => {
  await expect(read(Buffer.from('\ufeff{}\n{}', 'utf16le'), 99)).rejects.toThrow('The input is UTF-16');
  await expect(read([{ id: 'a' }], 99)).rejects.toThrow('bytes or strings, not as objects');
});
