import { createServer } from 'node:http';
import type { TestProject } from 'vitest/node';
import { containerRedis, containerS3 } from './containers.js';
import { localCeph, localRedis } from './local-programs.js';
import { listenOnLoopback } from './ports.js';
import type { Servers, Started } from './servers.js';

type Source<Server> = () => Promise<Started<Server> | undefined>;

const given = <Server>(server: Server): Started<Server> => ({ server, stop() {} });

async function givenRedis() {
  return process.env.TEST_REDIS_URL ? given(process.env.TEST_REDIS_URL) : undefined;
}

async function givenS3() {
  if (!process.env.TEST_S3_URL) return undefined;
  const { origin, username, password } = new URL(process.env.TEST_S3_URL);
  const credentials = { accessKeyId: decodeURIComponent(username), secretAccessKey: decodeURIComponent(password) };
  return given({ endpoint: origin, credentials });
}

/** In the order in which they are tried. */
const SOURCES: { [Kind in keyof Servers]: Source<Servers[Kind]>[] } = {
  redis: [givenRedis, containerRedis, localRedis],
  s3: [givenS3, containerS3, localCeph],
};

const LEFT_OUT = {
  redis: `There is no Redis, so the tests of the BullMQ queue and of the cluster were left out.
To run them, start Docker, set TEST_REDIS_URL=redis://HOST:PORT, or install redis-server.`,
  s3: `There is no S3 server, so the tests of the S3 store were left out, and any cluster used a file:// store.
To run them, start Docker, set TEST_S3_URL=http://KEY:SECRET@HOST:PORT, or install Ceph:
  apt-get install --no-install-recommends radosgw ceph-mon ceph-osd iproute2 curl`,
};

async function start(kind: keyof Servers): Promise<Started<unknown> | undefined> {
  for (const source of SOURCES[kind]) {
    const started = await source();
    if (started) return started;
  }
  if (process.env.TEST_SERVERS === 'required') throw new Error(`TEST_SERVERS is "required". ${LEFT_OUT[kind]}`);
  return undefined;
}

/** Test files run in other processes, so they ask over HTTP. A run in which none asks starts nothing. */
export default async function setUp(project: TestProject): Promise<() => Promise<void>> {
  const asked = new Map<keyof Servers, ReturnType<typeof start>>();
  const broker = createServer((request, response) => {
    // A connection that was kept could time out just as the next file asks over it.
    response.setHeader('connection', 'close');
    const kind = request.url === '/redis' ? 'redis' : 's3';
    if (!asked.has(kind)) asked.set(kind, start(kind));
    asked.get(kind)!.then(
      (started) => response.end(JSON.stringify({ server: started?.server })),
      (error) => response.writeHead(500).end(`The test server "${kind}" did not start: ${error.message}`),
    );
  });
  project.provide('testServers', `http://127.0.0.1:${await listenOnLoopback(broker)}`);

  return async () => {
    broker.close();
    for (const [kind, starting] of asked) {
      // A failure to start has already failed the tests that asked.
      await starting.then(
        (started) => (started ? started.stop() : console.warn(`${LEFT_OUT[kind]}\n`)),
        () => {},
      );
    }
  };
}
