import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';

/** Below the ports that the system hands out by itself, so that none is taken between the look and the use. */
const [LOWEST, HIGHEST] = [20_000, 32_000];

export async function listenOnLoopback(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

function isFree(port: number): Promise<boolean> {
  const server = createServer();
  return listenOnLoopback(server, port).then(
    () => once(server.close(), 'close').then(() => true),
    () => false,
  );
}

/** The first of `count` free ports in a row, for a program that cannot be given port 0. */
export async function freePorts(count = 1): Promise<number> {
  for (;;) {
    const first = randomInt(LOWEST, HIGHEST);
    const free = await Promise.all(Array.from({ length: count }, (_, offset) => isFree(first + offset)));
    if (free.every(Boolean)) return first;
  }
}
