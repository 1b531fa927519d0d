import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ProgressLine } from './progress-line.js';

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv('TERM', 'xterm');
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

async function written(isTTY: boolean): Promise<string> {
  let output = '';
  const line = new ProgressLine({ isTTY, write: (text) => (output += text) });
  const work = new Promise((resolve) => setTimeout(resolve, 5000));
  setTimeout(() => line.print('A warning'), 3000);
  const shown = line.during(work, () => ({ text: 'Half', share: 0.5 }));
  await vi.advanceTimersByTimeAsync(5000);
  await shown;
  return output;
}

test('a terminal gets a bar, which gives way to other lines and is gone at the end', async () => {
  const clear = '\r\x1b[K';
  const bar = `${clear}${'█'.repeat(12)}${'░'.repeat(12)} Half${clear}`;
  expect(await written(true)).toBe(`${bar}A warning\n${bar}`);
});

test('anything else gets plain lines, and only when there is news', async () => {
  expect(await written(false)).toBe('Half\nA warning\n');
});
