import { expect, test } from 'vitest';
import { StandInCommand } from './stand-in-command.js';

function settingsOf(words: string[], own = {}) {
  const command = new StandInCommand('other', { defaults: { port: '8999' }, singleDash: true });
  return command.exitOverride().parse(words, { from: 'user' }).settings(own);
}

test.each(['-port 9000', '-port=9000', '--port 9000', '--port=9000'])('%s sets the port', async (line) => {
  expect((await settingsOf(line.split(' '))).port).toBe(9000);
});

test('a value that looks like a flag stays as it is', async () => {
  expect(await settingsOf(['-api-key', '-port'])).toMatchObject({ apiKey: '-port', port: 8999 });
});

test("skerry's flag beats the other server's argument, which beats its default", async () => {
  expect((await settingsOf([], { port: '1' })).port).toBe(1);
  expect((await settingsOf(['--port', '2'], { port: '1' })).port).toBe(2);
});

test('an origin must be one', async () => {
  await expect(settingsOf(['--allowed-origins', 'example.com'])).rejects.toThrow('must be origins such as');
});
