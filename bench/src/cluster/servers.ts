import { execFileSync, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseEnv } from 'node:util';
import { BenchError } from '../bench-error.js';
import { isOnPath, requirePackages } from '../debian.js';
import { MAIN } from '../skerry-process.js';

const CEPH_SCRIPT = join(import.meta.dirname, '../../../tools/test-servers/ceph-s3.sh');
const PROGRAMS = {
  'redis-server': 'redis-server',
  radosgw: 'radosgw',
  'ceph-mon': 'ceph-mon',
  'ceph-osd': 'ceph-osd',
  iproute2: 'ss',
  curl: 'curl',
};
/** Below the ports that the system hands out by itself. Redis takes one, and Ceph up to 20 after it. */
const [LOWEST_PORT, HIGHEST_PORT] = [10_000, 19_900];

/** Redis, Ceph and skerry's services on loopback. They all end when `signal` aborts. */
export class Servers {
  /** Where Ceph's gateway writes a line for each request. */
  readonly accessLog: string;
  /** Only what is given here, so that no setting or credential of the user's takes part. */
  private env: NodeJS.ProcessEnv = { PATH: process.env.PATH };

  constructor(
    private readonly folder: string,
    private readonly signal: AbortSignal,
  ) {
    this.accessLog = join(folder, 'ceph-s3/client.admin.log');
  }

  async startBackends(): Promise<void> {
    requirePackages(
      Object.fromEntries(Object.entries(PROGRAMS).map(([name, program]) => [name, () => isOnPath(program)])),
    );
    const port = randomInt(LOWEST_PORT, HIGHEST_PORT);
    await this.run('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], /Ready to accept/);

    this.signal.addEventListener('abort', () => execFileSync('bash', [CEPH_SCRIPT, 'stop', this.folder]));
    const aws = execFileSync('bash', [CEPH_SCRIPT, 'start', this.folder, `${port + 1}`], { encoding: 'utf8' });
    this.env = { ...this.env, ...parseEnv(aws), SKERRY_STORE: 's3://bench', SKERRY_REDIS: `redis://127.0.0.1:${port}` };
  }

  /** Gives their URLs. Every setting is at its default. */
  startServices(service: string, length: number): Promise<string[]> {
    const start = (replica: number) => {
      const args = [MAIN, service, '--port', '0', '--data', `${service}-${replica}`];
      return this.run(process.execPath, args, /(?<=running at )http:[\d./:]+/);
    };
    return Promise.all(Array.from({ length }, (_, replica) => start(replica)));
  }

  /** Resolves with the first match of `ready` in the program's output. */
  private run(program: string, args: readonly string[], ready: RegExp): Promise<string> {
    const child = spawn(program, args, { cwd: this.folder, env: this.env, stdio: ['ignore', 'pipe', 'inherit'] });
    this.signal.addEventListener('abort', () => child.kill('SIGKILL'));
    return new Promise((resolve, reject) => {
      let last = '';
      createInterface(child.stdout).on('line', (line) => {
        const match = ready.exec((last = line));
        if (match) resolve(match[0]);
        if (/^{"level":"(warn|error)"/.test(line)) console.error(line);
      });
      child.on('close', () => reject(new BenchError(`${program} ${args.join(' ')} did not start. ${last}`)));
    });
  }
}
