import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { connect } from 'node:tls';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { credentials } from '@grpc/grpc-js';
import { SkerryClient } from '@skerry/client';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Certificate } from '../libs/service/src/tls.js';
import { localRedis } from '../tools/test-servers/local-programs.js';
import { freePorts } from '../tools/test-servers/ports.js';
import { makeCertificate } from './testing/certificates.js';
import { Command, skerry } from './testing/command.js';
import { GrpcClient } from './testing/grpc-client.js';
import { RawClient } from './testing/raw-client.js';
import { KEYS } from './testing/route-access.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const PASSWORD = 'redis-pass-5Kd1';

const scratch = new Scratch();
const authority = makeCertificate(scratch, 'authority');
const ca = readFileSync(authority.cert, 'utf8');
const own = makeCertificate(scratch, 'first', authority);
afterAll(() => scratch.remove());

test('files that are of no use are refused with the reason, and any encoding of good ones is read', () => {
  const load = (tlsCert?: string, tlsKey?: string) => () => Certificate.load({ tlsCert, tlsKey });
  expect(load(own.cert)).toThrow('both --tls-cert and --tls-key');
  expect(load(scratch.path('absent'), own.key)).toThrow(/--tls-cert file .*absent: no such file/);
  expect(load(own.key, own.cert)).toThrow('holds no certificate');
  expect(load(own.cert, authority.key)).toThrow('they are not a pair');

  const both = `\ufeffBag Attributes\r\n${[own.key, own.cert].map((path) => readFileSync(path, 'utf8')).join('')}`;
  const path = scratch.write('both.pem', Buffer.from(both.replaceAll('\n', ' \r\n'), 'utf16le'));
  expect(load(path, path)()!.pair).toEqual(load(own.cert, own.key)()!.pair);
});

describe('servers with a certificate from a private authority', () => {
  let redis: Awaited<ReturnType<typeof localRedis>>;
  let env: Record<string, string>;
  let whole: Server;
  let client: SkerryClient;

  /** A searcher that holds one shard of two, and asks `peer` for the other. */
  async function startSearcher(peer: string, settings: Record<string, string> = {}) {
    const flags = ['--shards=0', `--peers=${peer}`, '--port=0', `--data=${scratch.path(crypto.randomUUID())}`];
    const command = new Command(['searcher', ...flags], { env: { ...env, ...settings } });
    onTestFinished(async () => void (command.child.kill('SIGKILL'), await command.ended));
    const [, url] = await command.printed(/running at (https:[\w./:]+)/);
    return {
      command,
      index: new SkerryClient({ url, ca, apiKey: KEYS.read, retries: 0 }).index('birds'),
    };
  }

  beforeAll(async () => {
    const port = await freePorts();
    const files = ['--tls-cert-file', own.cert, '--tls-key-file', own.key, '--tls-auth-clients', 'no'];
    redis = await localRedis(0, ['--tls-port', String(port), ...files, '--requirepass', PASSWORD]);
    env = {
      SKERRY_STORE: pathToFileURL(scratch.path('store')).href,
      SKERRY_REDIS: `rediss://:${PASSWORD}@127.0.0.1:${port}`,
      SKERRY_TLS_CERT: own.cert,
      SKERRY_TLS_KEY: own.key,
      SKERRY_TLS_CA: authority.cert,
      SKERRY_API_KEY: KEYS.full,
      SKERRY_READ_KEY: KEYS.read,
      SKERRY_LOG_LEVEL: 'debug',
    };
    whole = await Server.start({ env, flags: ['--client-timeout-ms=5000'] });
    client = new SkerryClient({ url: whole.url, ca, apiKey: KEYS.full });
    await client.index('birds').define({ shards: 2 });
    const birds = Array.from({ length: 20 }, (_, n) => ({ id: `b${n}`, body: 'finch' }));
    await client.index('birds').upsert(birds, { wait: true });
  });

  afterAll(async () => {
    const { stdout, stderr } = await whole.stop();
    await redis!.stop();
    expect(stdout + stderr).not.toMatch(/redis-pass|(full|read)-key-/);
  });

  test('answer REST and gRPC over TLS alone, with their queue on rediss://', async () => {
    expect(await client.jobs()).toMatchObject({ failed: [] });
    const secure = new GrpcClient(
      whole.grpc,
      'skerry.v1.SearchService',
      KEYS.read,
      credentials.createSsl(Buffer.from(ca)),
      { 'grpc.ssl_target_name_override': 'search.test' },
    );
    const plain = new GrpcClient(whole.grpc, 'skerry.v1.SearchService', KEYS.read);
    onTestFinished(() => [secure, plain].forEach(({ stub }) => stub.close()));
    expect(await secure.call('Search', { index: 'birds', count: true })).toMatchObject({ total: 20 });
    await expect(plain.call('Search', { index: 'birds' })).rejects.toThrow('UNAVAILABLE');
    expect(await new RawClient(whole.url).request('GET', '/healthz').closed).not.toContain('200');
  });

  test('close a connection whose handshake does not come', async () => {
    expect(await Promise.all([whole.url, whole.grpc].map((address) => new RawClient(address).closed))).toEqual([
      '',
      '',
    ]);
  });

  test("are reached by the command with the server's own settings, and not without the authority", async () => {
    const search = ['search', 'body:finch', '--index=birds', '--json'];
    const found = await skerry([...search, '--port', new URL(whole.url).port], { env });
    expect(JSON.parse(found.stdout).total).toBe(20);
    expect(await skerry([...search, '--url', whole.url])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--tls-ca'),
    });
  });

  test("pass the image's health check", async () => {
    const dockerfile = readFileSync(new URL('../deploy/Dockerfile', import.meta.url), 'utf8');
    const [, ...args] = JSON.parse(/^ +CMD (\[.*readyz.*)$/m.exec(dockerfile)![1]);
    const options = { env: { SKERRY_PORT: new URL(whole.url).port } };
    await expect(promisify(execFile)(process.execPath, args, options)).resolves.toMatchObject({ stderr: '' });
  });

  test('call their peers over TLS', async () => {
    const { index, command } = await startSearcher(whole.grpc);
    expect(await index.search({ count: true })).toMatchObject({ total: 20 });
    expect(command.stderr).toBe('');
  });

  test('refuse a peer whose certificate is for another name, and show no password that Redis refuses', async () => {
    const SKERRY_REDIS = env.SKERRY_REDIS.replace(PASSWORD, `${PASSWORD}-old`);
    const { index, command } = await startSearcher(whole.grpc.replace('127.0.0.1', 'localhost'), { SKERRY_REDIS });
    await expect(index.search({})).rejects.toThrow(/shard 1[^]*(altnames|ALTNAME)/);
    await command.printed(/Redis at [^"]*WRONGPASS/);
    expect(command.stdout + command.stderr).not.toMatch(/redis-pass|(full|read)-key-/);
  });

  test('refuse a peer and a Redis whose authority they do not know', async () => {
    const { index, command } = await startSearcher(whole.grpc, { SKERRY_TLS_CA: '' });
    await expect(index.search({})).rejects.toThrow(/shard 1[^]*verify/i);
    await command.printed(/Redis at [^"]*certificate/);
  });

  test('take up a renewed certificate on both ports, and keep the old one until its key has come', async () => {
    const namesShown = () =>
      Promise.all(
        [whole.url, `https://${whole.grpc}`].map(async (url) => {
          const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), ca });
          await once(socket, 'secureConnect');
          const { subject } = socket.getPeerCertificate();
          socket.destroy();
          return subject.CN;
        }),
      );
    const renewed = makeCertificate(scratch, 'second', authority);
    copyFileSync(renewed.cert, own.cert);
    await expect.poll(() => whole.command.stderr).toContain('The old TLS certificate stays');
    expect(await namesShown()).toEqual(['first', 'first']);
    copyFileSync(renewed.key, own.key);
    await expect.poll(namesShown).toEqual(['second', 'second']);
  });
});
