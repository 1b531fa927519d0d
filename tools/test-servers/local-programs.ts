import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseEnv, promisify } from 'node:util';
import { freePorts } from './ports.js';
import type { S3Server, Started } from './servers.js';

const CEPH_SCRIPT = join(import.meta.dirname, 'ceph-s3.sh');
const CEPH_PROGRAMS = ['radosgw', 'ceph-mon', 'ceph-osd', 'ss', 'curl'];
const CEPH_PORTS = 20;

const isInstalled = (name: string) => process.env.PATH?.split(delimiter).some((dir) => existsSync(join(dir, name)));

/** Also runs `stop` if this process exits first, as on Ctrl+C. */
function orAtExit(stop: () => void): () => void {
  process.once('exit', stop);
  return () => {
    process.off('exit', stop);
    stop();
  };
}

/** A new Redis that keeps nothing on disk. `stop` kills it. `options` override the default arguments. */
export async function localRedis(port?: number, options: readonly string[] = []): Promise<Started<string> | undefined> {
  if (!isInstalled('redis-server')) return undefined;
  port ??= await freePorts();
  // An unused file name, so that it loads no dump that lies in the folder.
  const noDisk = ['--save', '', '--dir', tmpdir(), '--dbfilename', `skerry-none-${port}.rdb`];
  const child = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), ...noDisk, ...options]);
  const kill = orAtExit(() => child.kill('SIGKILL'));
  const ended = once(child, 'close');
  await new Promise((resolve, reject) => {
    let output = '';
    child.stdout.on('data', (text) => /ready to accept/i.test((output += text)) && resolve(undefined));
    ended.then(() => reject(new Error(`redis-server ended:\n${output}`)), reject);
  });
  const stop = () => {
    kill();
    return ended;
  };
  return { server: `redis://127.0.0.1:${port}`, stop };
}

export async function localCeph(): Promise<Started<S3Server> | undefined> {
  if (!CEPH_PROGRAMS.every(isInstalled)) return undefined;
  const directory = mkdtempSync(join(tmpdir(), 'skerry-ceph-'));
  // If it fails, the script stops what it started and leaves the logs.
  const port = String(await freePorts(CEPH_PORTS));
  const { stdout } = await promisify(execFile)('bash', [CEPH_SCRIPT, 'start', directory, port]);
  const stop = orAtExit(() => {
    execFileSync('bash', [CEPH_SCRIPT, 'stop', directory]);
    rmSync(directory, { recursive: true, force: true });
  });
  const env = parseEnv(stdout) as Record<string, string>;
  const credentials = { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY };
  return { server: { endpoint: env.AWS_ENDPOINT_URL_S3, credentials }, stop };
}
