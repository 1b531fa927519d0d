import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { localCeph, localRedis } from '../../tools/test-servers/local-programs.js';
import { awsVariables, type S3Server, type Started } from '../../tools/test-servers/servers.js';
import { TcpProxy } from '../../tools/test-servers/tcp-proxy.js';
import { Scratch } from '../testing/scratch.js';
import { Server, type Service, SERVICES } from '../testing/server.js';

const INSTALL = 'apt-get install --no-install-recommends redis-server radosgw ceph-mon ceph-osd iproute2 curl';

function installed<T>(started: T | undefined): T {
  if (!started) throw new Error(`This needs Redis and Ceph: ${INSTALL}`);
  return started;
}

/** For a command. It stops when the process exits, also on Ctrl+C. */
export async function startCeph(): Promise<S3Server> {
  process.once('SIGINT', () => process.exit(130));
  return installed(await localCeph()).server;
}

/** Two of each service, with a Redis of their own and a proxy before the store, so that anything may be done to them. */
export class OwnCluster {
  readonly scratch = new Scratch();
  readonly members: Record<Service, Server[]> = { ingest: [], indexer: [], searcher: [] };
  readonly env: Record<string, string>;
  readonly #started: Promise<Server>[] = [];

  private constructor(
    public redis: Started<string>,
    readonly proxy: TcpProxy,
    s3: S3Server,
    settings: Record<string, string>,
  ) {
    this.env = {
      ...awsVariables({ ...s3, endpoint: proxy.url }),
      ...{ SKERRY_STORE: `s3://skerry-tests/${randomUUID()}`, SKERRY_REDIS: redis.server },
      ...{ SKERRY_INDEX_THREADS: '1', SKERRY_SEARCH_THREADS: '1', SKERRY_MAX_LIMIT: '100000' },
      ...settings,
    };
  }

  static async run<T>(
    s3: S3Server,
    settings: Record<string, string>,
    use: (cluster: OwnCluster) => Promise<T>,
  ): Promise<T> {
    const cluster = new OwnCluster(installed(await localRedis()), await TcpProxy.to(s3.endpoint), s3, settings);
    try {
      await Promise.all(SERVICES.flatMap((service) => [0, 1].map((n) => cluster.start(service, n))));
      return await use(cluster);
    } finally {
      await Promise.allSettled(cluster.#started.map(async (member) => (await member).stop('SIGKILL')));
      cluster.proxy.close();
      await cluster.redis.stop();
      cluster.scratch.remove();
    }
  }

  dataOf(service: Service, n: number): string {
    return this.scratch.path(`${service}-${n}`);
  }

  /** On the disk that this member had before, if it had one. */
  async start(service: Service, n: number): Promise<void> {
    const starting = Server.startService(service, { env: this.env, data: this.dataOf(service, n) });
    this.#started.push(starting);
    this.members[service][n] = await starting;
  }

  get redisPort(): number {
    return Number(new URL(this.redis.server).port);
  }

  async tellRedis(command: string): Promise<string> {
    const [answer] = await once(connect(this.redisPort, '127.0.0.1').end(`${command}\r\n`), 'data');
    return String(answer).trim();
  }
}
