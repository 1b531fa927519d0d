import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { testServer } from '../../tools/test-servers/index.js';
import { awsVariables } from '../../tools/test-servers/servers.js';
import { Scratch } from './scratch.js';
import { Server, type ServerOptions, type Service } from './server.js';

const redis = await testServer('redis');
const s3 = redis === undefined ? undefined : await testServer('s3');

/** Processes that share a Redis and a new store: on the S3 server, or in a folder if there is none. */
export class Cluster {
  static readonly isPossible = redis !== undefined;
  static readonly hasS3 = s3 !== undefined;

  readonly scratch = new Scratch();
  /** The variables that make a process a member. */
  readonly env: Record<string, string>;
  readonly #members: Promise<Server>[] = [];

  constructor(env: Record<string, string> = {}) {
    const store = s3 ? `s3://skerry-tests/${randomUUID()}` : pathToFileURL(this.scratch.path('store')).href;
    this.env = { SKERRY_STORE: store, SKERRY_REDIS: redis ?? '', ...(s3 && awsVariables(s3)), ...env };
  }

  /** Resolves once the process is ready. Its disk is empty unless `data` says otherwise. */
  start(service: Service, options: ServerOptions = {}): Promise<Server> {
    const member = Server.startService(service, { ...options, env: { ...this.env, ...options.env } });
    this.#members.push(member);
    return member;
  }

  /** Kills what still runs. */
  async stop(): Promise<void> {
    await Promise.allSettled(this.#members.map(async (member) => (await member).stop('SIGKILL')));
    this.scratch.remove();
  }
}
