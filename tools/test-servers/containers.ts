import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { StartedTestContainer } from 'testcontainers';
import type { S3Server, Started } from './servers.js';

const REDIS = { image: 'redis:7.4-alpine', port: 6379 };
const S3 = { image: 'rustfs/rustfs:latest', port: 9000 };

/** Where Docker Engine, Docker Desktop and rootless Docker listen, and the file that can name another place. */
const SIGNS_OF_DOCKER = [
  '/var/run/docker.sock',
  join(homedir(), '.docker/run/docker.sock'),
  join(homedir(), '.docker/desktop/docker.sock'),
  join(process.env.XDG_RUNTIME_DIR ?? '/run', 'docker.sock'),
  join(homedir(), '.testcontainers.properties'),
];

/** The library, if Docker answers. It is slow to load, so it is not asked on a machine with no sign of Docker. */
async function testcontainers() {
  if (process.env.TEST_DOCKER === 'false') return undefined;
  if (!process.env.DOCKER_HOST && !SIGNS_OF_DOCKER.some(existsSync)) return undefined;
  const library = await import('testcontainers');
  return library.getContainerRuntimeClient().then(
    () => library,
    () => undefined,
  );
}

const addressOf = (container: StartedTestContainer, port: number) =>
  `${container.getHost()}:${container.getMappedPort(port)}`;

export async function containerRedis(): Promise<Started<string> | undefined> {
  const library = await testcontainers();
  if (!library) return undefined;
  const container = await new library.GenericContainer(REDIS.image)
    .withExposedPorts(REDIS.port)
    .withWaitStrategy(library.Wait.forLogMessage('Ready to accept connections'))
    .start();
  return { server: `redis://${addressOf(container, REDIS.port)}`, stop: () => container.stop() };
}

export async function containerS3(): Promise<Started<S3Server> | undefined> {
  const library = await testcontainers();
  if (!library) return undefined;
  const credentials = { accessKeyId: 'test-access-key', secretAccessKey: 'test-secret-key' };
  const container = await new library.GenericContainer(S3.image)
    .withEnvironment({ RUSTFS_ACCESS_KEY: credentials.accessKeyId, RUSTFS_SECRET_KEY: credentials.secretAccessKey })
    .withExposedPorts(S3.port)
    .withWaitStrategy(library.Wait.forHttp('/health', S3.port))
    .start();
  const endpoint = `http://${addressOf(container, S3.port)}`;
  return { server: { endpoint, credentials }, stop: () => container.stop() };
}
