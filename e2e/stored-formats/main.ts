// Makes this version's samples of what is stored, in place of any that it had. Those of other versions stay.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Scratch } from '../testing/scratch.js';
import { makeLibraryIndex } from './make-library.js';
import { makeLuceneServerState } from './make-lucene-server.js';
import { makeStore } from './make-store.js';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const folder = join(import.meta.dirname, 'releases', version);
const scratch = new Scratch();
rmSync(folder, { recursive: true, force: true });
await makeStore(join(folder, 'store'), scratch.root);
await makeLibraryIndex(join(folder, 'library'));
await makeLuceneServerState(join(folder, 'lucene-server'));
for (const leftover of ['store/.drafts', 'library/write.lock']) rmSync(join(folder, leftover), { recursive: true });
scratch.remove();
console.log(`Made ${folder}.`);
