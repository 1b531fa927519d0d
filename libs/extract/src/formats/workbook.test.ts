import { utils, write } from '@e965/xlsx';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { CompoundFile } from '../containers/compound-file.js';
import { compoundFileOf, uint16s } from '../testing/compound-file.js';
import { extracted, textOf, zipOf } from '../testing/extract.js';

const CELLS = 'Orders\nCafé\t123456789012\n2024-03-15\t25%';

function workbookAs(bookType: 'xlsx' | 'xls' | 'xlsb'): Buffer {
  const rows = [
    ['Café', null, 123456789012],
    [],
    [
      { t: 'n', v: 45366, z: 'm/d/yy' },
      { t: 'n', v: 0.25, z: '0%' },
    ],
  ];
  const workbook = utils.book_new(utils.aoa_to_sheet(rows), 'Orders');
  workbook.Props = { Title: 'Sales', Author: 'Zoë' };
  return write(workbook, { bookType, type: 'buffer' });
}

test.for(['xlsx', 'xls', 'xlsb'] as const)('%s gives cells as they are shown, and its fields', async (bookType) => {
  expect(await extracted(workbookAs(bookType))).toMatchObject({ text: CELLS, title: 'Sales', author: 'Zoë' });
});

test('xlsx gives headers and text boxes', async () => {
  const parts = unzipSync(workbookAs('xlsx'));
  const header =
    '<headerFooter><oddHeader>&amp;L&amp;"Arial,Bold"&amp;12R&amp;&amp;D&amp;Rdraft</oddHeader></headerFooter>';
  const xlsx = zipOf({
    ...parts,
    'xl/worksheets/sheet1.xml': strFromU8(parts['xl/worksheets/sheet1.xml']).replace('</worksheet>', `${header}$&`),
    'xl/drawings/drawing1.xml': '<xdr:sp><a:p><a:r><a:t>boxed</a:t></a:r></a:p></xdr:sp>',
  });
  expect(await textOf(xlsx)).toBe(`${CELLS}\nboxed\nR&D draft`);
});

test('xls gives footers and text boxes', async () => {
  const record = (type: number, body: Buffer): Buffer => Buffer.concat([uint16s(type, body.length), body]);
  const stream = new CompoundFile(workbookAs('xls')).stream('Workbook');
  const added = [
    record(0x15, Buffer.from('\x07\0\0&Cdraft', 'latin1')),
    record(0x5d, uint16s(0x15, 18, 6, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0)),
    record(0x1b6, uint16s(0, 0, 0, 0, 0, 5, 0, 0, 0)),
    record(0x3c, Buffer.from('\0boxed', 'latin1')),
  ];
  const Workbook = Buffer.concat([stream.subarray(0, -4), ...added, stream.subarray(-4)]);
  expect(await textOf(compoundFileOf({ Workbook }))).toBe(`${CELLS}\ndraft\nboxed`);
});
