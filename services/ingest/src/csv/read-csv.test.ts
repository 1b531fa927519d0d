import { Schema } from '@skerry/engine';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { checkBatch } from '../documents/check-batch.js';
import { readCsv } from './read-csv.js';

async function read(content, { options = {}, fields = {}, chunkBytes = 65_536 } = {}) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  const result = { documents: [], rejected: [], notices: [], schema: new Schema({ fields }).toJSON() };
  const onNotice = (notice) => result.notices.push(notice);
  const request = { options, schema: new Schema({ fields }), hasCharset: false, maxRecordBytes: 1 << 20, onNotice };
  for await (const batch of readCsv(chunks(), request)) {
    const checked = checkBatch({ batch, schema: result.schema, limits: { maxFields: 100, maxDepth: 8 } });
    result.documents.push(...Buffer.from(checked.lines).toString().split('\n').slice(0, -1));
    result.rejected.push(...checked.rejected.map(({ line, detail }) => `${line}: ${detail}`));
    result.schema = checked.grownSchema ?? result.schema;
  }
  return result;
}

/** The values, as JSON text, of a column with these cells. */
async function column(cells, settings = {}) {
  const { documents } = await read(`id;v\n${cells.map((cell, n) => `r${n};${cell}`).join('\n')}`, settings);
  return documents.map((json) => /"v":(.*)\}$/.exec(json)?.[1]);
}

const CLEAN = [
  'id,title,zip,price,due,paid',
  'a,"Memórias, póstumas e coração",00123,1234.5,2024-03-25,true',
  'b,"Ação ""não""\nSão Paulo",24020,-7.25,2023-11-04,false',
  '',
].join('\n');
const BRAZILIAN = [
  'ID;Title;ZIP;Price;Due;Paid',
  'a;Memórias, póstumas e coração;="00123";R$ 1.234,50;25/03/2024;VERDADEIRO',
  'b;"Ação ""não""\r\nSão Paulo";24020;-R$ 7,25;04/11/2023;FALSO',
].join('\r\n');

test('a clean file gives typed documents', async () => {
  const { documents, schema, notices } = await read(CLEAN);
  expect(documents.map((json) => JSON.parse(json))).toEqual([
    { id: 'a', title: 'Memórias, póstumas e coração', zip: '00123', price: 1234.5, due: '2024-03-25', paid: true },
    { id: 'b', title: 'Ação "não"\nSão Paulo', zip: '24020', price: -7.25, due: '2023-11-04', paid: false },
  ]);
  expect(Object.values(schema.fields).map(({ type }) => type)).toEqual([
    'keyword',
    'text',
    'text',
    'double',
    'date',
    'boolean',
  ]);
  expect(notices).toEqual([]);
});

test.for(
  Object.entries({
    'a Brazilian spreadsheet': BRAZILIAN,
    'a code page': iconv.encode(BRAZILIAN, 'windows-1252'),
    tabs: BRAZILIAN.replaceAll(';', '\t'),
    'a sep= line': `sep=|\r\n${BRAZILIAN.replaceAll(';', '|')}`,
    'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
    'decomposed accents': CLEAN.normalize('NFD'),
    'a title and blank rows': `Sales, 2024\n\nExported:,2024-05-01,,,,\n,,,,,\n${CLEAN.replace('\nb,', '\n \n,,,,,\nb,')}`,
    'groups of columns': `Book,,,Bill,,\n${CLEAN}`,
    'an empty last column': CLEAN.replace(/(paid|true|false)\n/g, '$1,\n'),
    'a repeated header': CLEAN.replace('\nb,', '\nid,title,zip,price,due,paid\nb,'),
    'American spellings': CLEAN.replace('1234.5,2024-03-25', '"1,234.50",3/25/2024').replace(
      '-7.25,2023-11-04',
      '(7.25),11/4/23',
    ),
  }),
)('%s gives the same index', async ([, content]) => {
  const { documents, schema } = await read(CLEAN);
  expect(await read(content, { chunkBytes: 7 })).toMatchObject({ documents, schema, rejected: [] });
});

test('any cells come back as they were, wherever the chunks end', async () => {
  const cell = fc
    .string({ unit: fc.constantFrom('a', 'é', '"', ',', ';', '\n', ' ', '\t') })
    .map((text) => `x${text}x`);
  const property = fc.asyncProperty(
    fc.array(fc.tuple(cell, cell), { minLength: 1 }),
    fc.integer({ min: 1, max: 9 }),
    async (rows, chunkBytes) => {
      const lines = rows.map((cells) => cells.map((text) => `"${text.replaceAll('"', '""')}"`).join(','));
      const { documents } = await read(`id,v\r\n${lines.join('\r\n')}`, { chunkBytes });
      expect(documents.map((json) => Object.values(JSON.parse(json)))).toEqual(rows);
    },
  );
  await fc.assert(property, { numRuns: 50 });
});

describe('cells', () => {
  test.for([
    [
      ['1,5', '1.234'],
      ['1.5', '1234'],
    ],
    [
      ['1.5', '1,234', '12,34,567'],
      ['1.5', '1234', '1234567'],
    ],
    [
      ['1\u00a0234,50', '−3', '4-', '1,25E+02', '12,0', '１２'],
      ['1234.5', '-3', '-4', '125', '12', '12'],
    ],
    [
      ['1', 'n/a', '#DIV/0!'],
      ['1', undefined, undefined],
    ],
    [['9007199254740993'], ['9007199254740993']],
    [
      ['1', '007'],
      ['"1"', '"007"'],
    ],
    [['+4930123456'], ['"+4930123456"']],
    [['1.2.10'], ['"1.2.10"']],
    [
      ['$1', '€2'],
      ['"$1"', '"€2"'],
    ],
    [['03.04.2025'], ['"2025-04-03"']],
    [
      ['2024-01-01', 'soon'],
      ['"2024-01-01"', '"soon"'],
    ],
    [
      ['31 Jan 2024', 'March 5, 2024', '5-fev-24', '2024/1/31'],
      ['"2024-01-31"', '"2024-03-05"', '"2024-02-05"', '"2024-01-31"'],
    ],
    [
      ['1/31/2024 12:05 AM', '2024-01-31 14:30:15'],
      ['"2024-01-31T00:05:00"', '"2024-01-31T14:30:15"'],
    ],
  ])('%j', async ([cells, values]) => expect(await column(cells)).toEqual(values));

  test.for([
    [
      '03/04/2025',
      /line 2, "03\/04\/2025" .* may be 2025-04-03 or 2025-03-04.*--dates/,
      { dates: 'dmy' },
      '"2025-04-03"',
    ],
    ['1.234', /may be 1.234 or 1234.*--decimal/, { decimal: 'comma' }, '1234'],
  ])('%s is refused without an option', async ([cell, message, options, value]) => {
    await expect(column([cell])).rejects.toThrow(message);
    expect(await column([cell], { options })).toEqual([value]);
  });

  test("the index's fields decide names and types", async () => {
    const fields = { Month: { type: 'long' }, code: { type: 'keyword' }, due: { type: 'date' } };
    const { documents, rejected } = await read('ID,MONTH,Code,Due\na,03,1.50,2024\nb,4,2,45123', { fields });
    expect(documents).toEqual(['{"id":"a","Month":3,"code":"1.50","due":"2024"}']);
    expect(rejected).toEqual([expect.stringMatching(/^3: .*day number/)]);
  });

  test('a late cell that does not fit its column is rejected, not changed', async () => {
    const rows = Array.from({ length: 300 }, (_, n) => `${n};${'x'.repeat(1000)};7\n`).join('');
    const { rejected } = await read(`id;text;v\n${rows}y;x;00123\nz;x;1.234\n`);
    expect(rejected).toEqual([expect.stringMatching(/^302: "00123"/), expect.stringMatching(/^303: .*--decimal/)]);
  });
});

test('a broken row is rejected by its line, and harms no other', async () => {
  const { documents, rejected } = await read(
    'id,a,b\n1,3.5" disk,2\n2,"x"y,3\n3,x,4,5\nTotal,,9\n4,x,5\n5,"open,6\n6,x,7',
  );
  expect(documents).toEqual(['{"id":"1","a":"3.5\\" disk","b":2}', '{"id":"4","a":"x","b":5}']);
  expect(rejected.join('\n')).toMatch(/^3: .*closing.*\n4: .*4 cells.*\n5: .*total.*\n7: .*never closed/);
});

test.for([
  ['', 'is empty'],
  ['a,1\nb,2\n', 'does not seem to name the columns'],
  ['Name,NAME\nx,y', 'Two columns'],
  ['PK\x03\x04', 'Save the sheet as CSV'],
])('%j is refused', ([content, message]) => expect(read(content)).rejects.toThrow(message));

test('a header of years is taken when its line is named', async () => {
  expect((await read('id,2024\na,1', { options: { header: 1 } })).documents).toEqual(['{"id":"a","2024":1}']);
});

test('JSON that was sent as CSV is read as JSON', async () => {
  expect((await read('{"id":"a"}\n{"id":"b"}')).documents).toHaveLength(2);
});

test('in a single column, a value that is spelled as the header is kept', async () => {
  const { documents } = await read('word\nwind\nword\nwren\n');
  expect(documents.map((json) => JSON.parse(json).word)).toEqual(['wind', 'word', 'wren']);
});
