import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readRecords, type RecordFormat } from './read-records.js';

/** Blank lines, enough that what follows is split in the chunks it comes in, and not as part of the head. */
const PAST_HEAD = `${' '.repeat(70_000)}\n`;

async function* chunksOf(text: string, size: number) {
  const bytes = Buffer.from(text);
  const head = text.startsWith(PAST_HEAD) ? PAST_HEAD.length : 0;
  yield bytes.subarray(0, head);
  for (let at = head; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function split(text: string, format: RecordFormat, { chunk = 7, maxBytes = Infinity } = {}) {
  const records: { line: number; text: string }[] = [];
  const rejected = [];
  for await (const batch of readRecords(chunksOf(text, chunk), format, maxBytes)) {
    let end = -1;
    batch.lengths.forEach((length, place) => {
      end += length + 1;
      expect(batch.bytes[end]).toBe(0x0a);
      records.push({ line: batch.lines[place], text: Buffer.from(batch.bytes.subarray(end - length, end)).toString() });
    });
    rejected.push(...batch.rejected);
  }
  return { records, rejected };
}

/** Each record as `line:id`, or `line:bad` if it is no JSON object. */
async function outline(text: string, format: RecordFormat) {
  const idOf = (json: string) => {
    try {
      return JSON.parse(json).id ?? 'bad';
    } catch {
      return 'bad';
    }
  };
  const { records, rejected } = await split(text, format);
  return [...records.map(({ line, text }) => `${line}:${idOf(text)}`), ...rejected.map(({ line }) => `${line}:cut`)];
}

describe('valid input', () => {
  const awkward = fc.string({ unit: fc.constantFrom(...'{}[]",:\\\n é🐦') });
  const documents = fc.array(fc.dictionary(awkward, fc.oneof(awkward, fc.jsonValue({ maxDepth: 3 })), { maxKeys: 4 }));
  const flush = (json: string) => json.replace(/^ +/gm, '');
  const layouts = {
    'a compact array': (all) => JSON.stringify(all),
    'a pretty array': (all) => JSON.stringify(all, null, 2),
    'an array with no indents': (all) => flush(JSON.stringify(all, null, 1)),
    'an array with a record to a line': (all) => `[\n${all.map((each) => JSON.stringify(each)).join(',\n')}\n]`,
    'pretty objects in a row': (all) => all.map((each) => JSON.stringify(each, null, '\t')).join('\n'),
    'JSON Lines': (all) => all.map((each) => JSON.stringify(each)).join('\n'),
  };

  test.each(Object.entries(layouts))('as %s gives its records, wherever the chunks end', async (name, layOut) => {
    const format = fc.constantFrom(...(name === 'JSON Lines' ? ['json', 'json-lines'] : ['json']));
    const lineEnd = fc.constantFrom('\n', '\r\n');
    await fc.assert(
      fc.asyncProperty(documents, format, lineEnd, fc.integer({ min: 1, max: 20 }), async (all, as, end, chunk) => {
        const { records, rejected } = await split(PAST_HEAD + layOut(all).replaceAll('\n', end), as, { chunk });
        expect(records.map(({ text }) => JSON.parse(text))).toEqual(JSON.parse(JSON.stringify(all)));
        expect(rejected).toEqual([]);
      }),
      { numRuns: 30 },
    );
  });

  test.each([
    ['[{"id":"a"},\n{"id":"b"}]', ['1:a', '2:b']],
    ['{\r\n  "id": "a"\r\n}\r\n', ['1:a']],
    ['{"id":"a"}\r{"id":"b"}\r', ['1:a', '2:b']],
    ['\r\n{"id":"a"}\r\n \r\n{"id":"b"}\r\n\x1a', ['2:a', '4:b']],
    ['', []],
  ])('%j is read under either format', async (text, expected) => {
    expect(await outline(text, 'json')).toEqual(expected);
    expect(await outline(text, 'json-lines')).toEqual(expected);
  });
});

describe('a broken record', () => {
  test.each(['{"id":"x', '{"id":', '{"id":"x",', '{"a":[', '{"a":{"b":1', '{oops}', 'plain text', '[1, 2]', '42'])(
    '%s costs JSON Lines only its own line',
    async (broken) => {
      const text = `{"id":"a"}\n${broken}\n{"id":"b"}\n`;
      expect(await outline(text, 'json-lines')).toEqual(['1:a', '2:bad', '3:b']);
      expect(await outline(text, 'json')).toEqual(['1:a', '2:bad', '3:b']);
    },
  );

  test.each(['{"id":"x}', '{"id":"x"', '{oops}', '"text, with ] in it"', 'null', '[{"id":"x"}]'])(
    '%s costs an array only its own element',
    async (broken) => {
      const text = `[\n  {"id":"a"},\n  ${broken},\n  {"id":"b"}\n]`;
      expect(await outline(text, 'json')).toEqual(['2:a', '3:bad', '4:b']);
    },
  );

  test('does not turn the objects inside it into records', async () => {
    const text = '[\n  {"parts": [\n    {"id":"x"}\n    {"id":"y"}\n  ]},\n  {"id":"b"}\n]';
    expect(await outline(text, 'json')).toEqual(['2:bad', '6:b']);
  });

  test('at the end of an array that was cut short is reported', async () => {
    expect(await outline('[{"id":"a"},\n{"id":', 'json')).toEqual(['1:a', '2:bad']);
    expect(await outline('[{"id":"a"},\n', 'json')).toEqual(['1:a', '2:cut']);
  });
});

test.each(['json', 'json-lines'] as const)('a %s record over the limit is rejected alone', async (format) => {
  const text = `${PAST_HEAD}{"id":"${'x'.repeat(50)}"}\n{"id":"b"}`;
  expect(await split(text, format, { maxBytes: 10 })).toEqual({
    records: [{ line: 3, text: '{"id":"b"}' }],
    rejected: [{ line: 2, detail: expect.stringContaining('--max-record-bytes') }],
  });
});

test.each(['json', 'json-lines'] as const)('%s records that straddle batches stay whole', async (format) => {
  const lines = [...'abcdefghijklmnopqrst'].map((letter) => JSON.stringify({ id: letter.repeat(1_000_000) }));
  const { records } = await split(lines.join('\n'), format, { chunk: 65_536 });
  expect(records.map(({ line, text }) => text === lines[line - 1])).toEqual(lines.map(() => true));
});

test('a stream is read no further than the batch that was asked for', async () => {
  const chunk = Buffer.from(`{"text":"${'x'.repeat(2 ** 20)}"}\n`);
  let sent = 0;
  async function* stream() {
    while (++sent < 100) yield chunk;
  }
  const { value: first } = await readRecords(stream(), 'json-lines', Infinity)[Symbol.asyncIterator]().next();
  expect(first.lines).toHaveLength(sent);
  expect(sent).toBeLessThan(20);
});
