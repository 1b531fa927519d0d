import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lockDirectory } from './directory-lock.js';
import { built, startProgram, temporaryFolder } from './testing/programs.js';

test('one of many callers in a process wins, and the next can once it lets go', async () => {
  const path = join(temporaryFolder(), 'not', 'there');
  const attempts = await Promise.allSettled(Array.from({ length: 8 }, () => lockDirectory(path)));
  const winners = attempts.filter((attempt) => attempt.status === 'fulfilled');
  expect(winners).toHaveLength(1);

  await winners[0].value.release();
  const next = await lockDirectory(path);
  await winners[0].value.release();
  await expect(lockDirectory(path)).rejects.toMatchObject({ code: 'index-locked' });
  await next.release();
});

test('another process holds the lock until it is killed', async () => {
  const path = temporaryFolder();
  const holder = startProgram(`
    import { lockDirectory } from ${built('index/directory-lock.js')};
    await lockDirectory(${JSON.stringify(path)});
    console.log('locked');
    process.stdin.resume();`);
  expect((await holder.lines.next()).value).toBe('locked');
  await expect(lockDirectory(path)).rejects.toThrow(`The directory ${path} is in use`);

  await holder.kill();
  await (await lockDirectory(path)).release();
});
