// Loads JSON Lines with the library alone, under the schema of the index that the server made.
import { createReadStream } from 'node:fs';
import { DiskDirectory, IndexReader, IndexWriter } from '@skerry/engine';
import { measureLoad } from './load.js';

const [lines = '', serversIndex = '', folder = ''] = process.argv.slice(2);
const reader = await IndexReader.open(new DiskDirectory(serversIndex));
const writer = await IndexWriter.open(new DiskDirectory(folder), { schema: reader.schema });
reader.close();
const load = await measureLoad(process.pid, async () => {
  const { accepted } = await writer.addJsonLines(createReadStream(lines, { highWaterMark: 1 << 20 }));
  await writer.commit();
  return accepted;
});
await writer.rollback();
console.log(JSON.stringify(load));
