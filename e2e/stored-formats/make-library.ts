import { DiskDirectory, IndexWriter } from '@skerry/engine';
import { DELETED, FIELDS, FIRST, LAST, LATER } from './sample.js';

/** A sorted segment with deletions, one with children, user data, and an older commit that a snapshot holds. */
export async function makeLibraryIndex(folder: string): Promise<void> {
  const schema = { fields: FIELDS, indexSort: ['-n'] };
  const writer = await IndexWriter.open(new DiskDirectory(folder), { schema, threads: 0 });
  for (const bird of FIRST) await writer.add(bird);
  await writer.commit();
  await writer.createSnapshot('first');
  for (const bird of [...LATER, LAST.added]) await writer.add(bird);
  for (const id of [...DELETED, LAST.deleted]) await writer.delete(id);
  await writer.deleteByQuery(LAST.deletedByQuery);
  await writer.commit({ userData: { source: 'sample' } });
  await writer.close();
}
