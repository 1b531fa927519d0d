import { afterEach, expect, test, vi } from 'vitest';
import type { JobQueue, RetryPolicy } from '../job-queue.js';
import type { Job } from '../jobs.js';

const build = (sequence: number): Job => ({ type: 'build', index: 'a', sequence });
const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** What every queue must do. `open` gives an empty one. */
export function jobQueueContract(open: (retry: RetryPolicy) => Promise<JobQueue>): void {
  let queue: JobQueue;
  const start = async (retry = { attempts: 3, backoffMs: 10 }) => (queue = await open(retry));
  const depthIs = (waiting: number, active: number, failed: number) =>
    eventually(async () => expect(await queue.depth()).toEqual({ waiting, active, failed }));
  afterEach(() => queue.close());

  /** A handler that notes its jobs and holds each until it is let go. */
  function holding() {
    const seen: Job[] = [];
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    return { seen, release, handler: (job: Job) => (seen.push(job), released) };
  }

  test('keeps jobs until a worker comes, then starts them in order and within its concurrency', async () => {
    await start();
    for (const sequence of [3, 1, 2]) await queue.add(build(sequence));
    await depthIs(3, 0, 0);
    const { seen, release, handler } = holding();
    queue.work('build', 2, handler);
    await depthIs(1, 2, 0);
    release();
    await depthIs(0, 0, 0);
    expect(seen).toEqual([build(3), build(1), build(2)]);
  });

  test('a busy type holds up no other', async () => {
    await start();
    const large = holding();
    const small: Job[] = [];
    queue.work('build', 1, large.handler);
    queue.work('build-small', 1, async (job) => void small.push(job));
    await queue.add(build(1));
    await queue.add(build(2));
    await queue.add({ type: 'build-small', index: 'a', sequence: 3 });
    await eventually(() => expect(small).toEqual([{ type: 'build-small', index: 'a', sequence: 3 }]));
    large.release();
  });

  test('drops the twin of a waiting or running job, and runs a finished one again', async () => {
    await start();
    await queue.add(build(1));
    await queue.add(build(1));
    await queue.add({ type: 'build', index: 'b', sequence: 1 });
    await depthIs(2, 0, 0);
    const { seen, release, handler } = holding();
    queue.work('build', 5, handler);
    await depthIs(0, 2, 0);
    await queue.add(build(1));
    release();
    await depthIs(0, 0, 0);
    expect(seen).toHaveLength(2);
    await queue.add(build(1));
    await eventually(() => expect(seen).toHaveLength(3));
  });

  test('tries again, each time after a longer wait', async () => {
    await start({ attempts: 3, backoffMs: 40 });
    const times: number[] = [];
    queue.work('build', 1, async () => {
      if (times.push(performance.now()) < 3) throw new Error('not yet');
    });
    await queue.add(build(1));
    await eventually(() => expect(times).toHaveLength(3));
    await depthIs(0, 0, 0);
    expect(times[1] - times[0]).toBeGreaterThan(30);
    expect(times[2] - times[1]).toBeGreaterThan(70);
  });

  test('shows a job that keeps failing, and does not let it stand in the way of its twin', async () => {
    await start();
    let runs = 0;
    queue.work('build', 1, async () => {
      if (++runs <= 3) throw new Error('the disk is full');
    });
    await queue.add(build(1));
    await depthIs(0, 0, 1);
    expect(await queue.failed()).toEqual([{ job: build(1), error: 'the disk is full' }]);
    await queue.add(build(1));
    await depthIs(0, 0, 0);
    expect(runs).toBe(4);
  });

  test('a stopping worker finishes its job and takes no other', async () => {
    await start();
    const { seen, release, handler } = holding();
    const worker = queue.work('build', 1, handler);
    await queue.add(build(1));
    await queue.add(build(2));
    await depthIs(1, 1, 0);
    let stopped = false;
    const stopping = worker.stop().then(() => (stopped = true));
    await depthIs(1, 1, 0);
    expect(stopped).toBe(false);
    release();
    await stopping;
    await depthIs(1, 0, 0);
    expect(seen).toEqual([build(1)]);
  });

  test('tells every subscriber of a commit, until it leaves', async () => {
    await start();
    const heard: string[] = [];
    const leave = queue.subscribe(({ generation }) => heard.push(`first ${generation}`));
    queue.subscribe(({ index, generation }) => heard.push(`second ${index} ${generation}`));
    await queue.publish({ index: 'a', generation: 1 });
    await eventually(() => expect(heard).toHaveLength(2));
    leave();
    await queue.publish({ index: 'a', generation: 2 });
    await eventually(() => expect(heard).toEqual(['first 1', 'second a 1', 'second a 2']));
  });
}
