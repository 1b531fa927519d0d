import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { IndexSearcher } from '../search/index-searcher.js';
import { addRecords, IndexWriter } from './index-writer.js';
import { MemoryDirectory } from './memory-directory.js';

const converter = fileURLToPath(new URL('./testing/pairs-converter.js', import.meta.url));
const chunk = (firstLine, rows) => {
  const bytes = new TextEncoder().encode(rows.join('\n'));
  return { converter, bytes, firstLine, lineCount: rows.length, context: undefined };
};

it('converts records on the threads, and replaces only for those that it accepts', async () => {
  const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 2 });
  writer.extendSchema({ fields: { key: { type: 'keyword' }, size: { type: 'long' } } });
  expect(() => writer.extendSchema({ fields: { key: { type: 'long' } } })).toThrow('cannot become long');
  const result = { accepted: 0, rejected: [] };
  await addRecords(writer, [chunk(1, ['a=1', 'b=2', 'a=3']), chunk(4, ['b=x', 'a=5'])], result);
  expect(result).toEqual({ accepted: 4, rejected: [{ line: 4, detail: 'bad row b=x' }] });

  using reader = await writer.openReader();
  const { hits } = new IndexSearcher(reader).search({ type: 'all' }, { sort: ['key'] });
  expect(hits.map((hit) => reader.document(hit).size)).toEqual(['5', '2']);
  await writer.rollback();
});
