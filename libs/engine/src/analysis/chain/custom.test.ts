import { expect, it } from 'vitest';
import { built, outputOf } from '../../index/testing/programs.js';
import { analyze } from '../analyze.js';
import { registerAnalysis } from './custom.js';

const MODULE = new URL('../testing/own-analysis.js', import.meta.url);
const own = (name) => ({ type: 'custom', name });

it("runs a user's tokenizer and filter on the threads that index and highlight", async () => {
  const analyzer = { tokenizer: own('paths'), filters: [own('shout')] };
  const lines = await outputOf(String.raw`
    import { IndexWriter, MemoryDirectory, registerAnalysis, SearchPool } from ${built('index.js')};
    await registerAnalysis(new URL(${JSON.stringify(MODULE)}));
    const schema = { fields: { path: { type: 'text', analyzer: ${JSON.stringify(analyzer)} } } };
    const writer = await IndexWriter.open(new MemoryDirectory(), { schema, threads: 1 });
    await writer.addJsonLines([Buffer.from('{"id":1,"path":"/usr/share/doc"}\n{"id":2,"path":"/share"}')]);
    const pool = new SearchPool({ threads: 1 });
    const searcher = await pool.open(await writer.openReader());
    const { hits } = await searcher.search({ type: 'term', field: 'path', term: '/USR/SHARE' }, { fetch: { highlight: ['path'] } });
    for (const { highlights } of hits) console.log(highlights.path[0]);
    await pool.close();
    await writer.close();
  `);
  expect(lines).toEqual(['/usr/<mark>share</mark>/doc']);
});

it('refuses tokens that an index could not hold, and modules that are not for it', async () => {
  await registerAnalysis(MODULE);
  await registerAnalysis(MODULE);
  const analyzer = { tokenizer: 'standard', filters: [own('broken')] };
  expect(() => analyze('a', { analyzer })).toThrow(/A token from "broken" is not valid/);
  await expect(registerAnalysis(new URL('node:path'))).rejects.toThrow(/exports neither/);
  await expect(registerAnalysis(MODULE.href)).rejects.toThrow(/URL object/);
});
