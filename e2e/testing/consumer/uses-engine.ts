// A program of someone who has installed skerry. It is compiled and run outside the clone.
import { DiskDirectory, IndexReader, IndexWriter, parseQuery, type Query, SearchPool } from 'skerry/engine';

const directory = new DiskDirectory(process.argv[2]);
const schema = { fields: { title: { type: 'text', analyzer: 'french' } } } as const;
const writer = await IndexWriter.open(directory, { schema, threads: 1 });
await writer.add({ id: 'origin', title: 'Des pinsons' });
await writer.close();

const reader = await IndexReader.open(directory);
const query: Query = parseQuery('pinson', { schema: reader.schema });
const pool = new SearchPool({ threads: 1 });
const searcher = await pool.open(reader);
const { hits } = await searcher.search(query, { fetch: { highlight: ['title'] } });
console.log(JSON.stringify(hits));
await searcher.close();
await pool.close();
reader.close();

// @ts-expect-error The types are real, and not `any`.
export const wrong: Query = { type: 'no such type' };
