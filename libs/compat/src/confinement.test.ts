import { once } from 'node:events';
import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { temporaryDirectory } from '@skerry/store/testing';
import { expect, onTestFinished, test } from 'vitest';
import { confinePath, confineUrl, fetchConfined } from './confinement.js';

test('a path must lead into a root, wherever its links go and whether or not it exists', async () => {
  const top = realpathSync(temporaryDirectory());
  const at = (path: string) => join(top, path);
  for (const folder of ['root/sub', 'root-2']) mkdirSync(at(folder), { recursive: true });
  symlinkSync(at('root'), at('alias'));
  symlinkSync(at('root/sub'), at('root/inward'));
  symlinkSync(at('root-2'), at('root/outward'));
  symlinkSync(at('root-2/new'), at('root/dangling'));
  const confine = (path: string) => confinePath(path, [at('alias')], at('root'));

  expect(await confine('.')).toBe(at('root'));
  expect(await confine('inward/new/file')).toBe(at('root/sub/new/file'));
  expect(await confine(at('alias/sub'))).toBe(at('root/sub'));
  for (const path of ['..', '../root-2', 'outward', 'outward/new', 'dangling', 'dangling/below', 'a\0b'])
    await expect(confine(path), path).rejects.toThrow('--request-roots');
  await expect(confinePath(top, [])).rejects.toThrow('--request-roots');
});

test('a URL must name an allowed host, on an allowed port', () => {
  const hosts = ['Data.example', 'one.example:443', '[::1]:81'];
  for (const url of ['http://DATA.example:9/x', 'https://one.example', 'http://[::1]:81'])
    expect(confineUrl(url, hosts).href).toBe(new URL(url).href);
  for (const url of [
    'http://one.example',
    'http://data.example@other.example',
    'http://a.data.example',
    'http://[::1]',
  ])
    expect(() => confineUrl(url, hosts), url).toThrow('--request-hosts');
  for (const url of ['file://data.example/x', 'data.example'])
    expect(() => confineUrl(url, hosts)).toThrow('not an http');
});

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `127.0.0.1:${server.address().port}`;
}

test('a redirect is followed only to an allowed host, and without the credentials of another', async () => {
  const reached: unknown[] = [];
  const second = await serve(({ headers }, response) => (reached.push(headers.authorization), response.end('there')));
  const first = await serve(({ url }, response) =>
    response.writeHead(307, { location: url === '/loop' ? url : `http://${second}/` }).end(),
  );
  await expect(fetchConfined(`http://${first}/`, [first])).rejects.toThrow(second);
  expect(reached).toEqual([]);
  const response = await fetchConfined(`http://${first}/`, [first, second], { headers: { authorization: 'Basic x' } });
  expect([await response.text(), reached]).toEqual(['there', [undefined]]);
  await expect(fetchConfined(`http://${first}/loop`, [first])).rejects.toThrow('redirects over 10 times');
});
