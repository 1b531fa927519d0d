import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { BenchError } from '../bench-error.js';
import { MAIN } from '../skerry-process.js';
import { measureLoad, type Load } from './load.js';
import { TRIP_FIELDS } from './trips.js';

const OPENING = Buffer.from('\x03\x41\x4f\x5c\x12bulkCSVAddDocument,trips\n', 'latin1');
const FRAME_HEADER_BYTES = 5;

async function sendRows(port: number, csv: string): Promise<void> {
  const socket = connect({ host: '127.0.0.1', port, allowHalfOpen: true });
  socket.write(OPENING);
  createReadStream(csv, { highWaterMark: 1 << 20 }).pipe(socket);
  const frame = await buffer(socket);
  if (frame[0] !== 0) throw new BenchError(`The rows were refused: ${frame.subarray(FRAME_HEADER_BYTES).toString()}`);
}

/** Starts a server, and loads the index `trips` through its binary port. */
export async function loadThroughPort(
  csv: string,
  stateDir: string,
  maxRefreshSec: number,
  signal: AbortSignal,
): Promise<Load> {
  const flags = ['compat', 'lucene-server', '-ipPort', '127.0.0.1:0', '-stateDir', stateDir];
  const server = spawn(process.execPath, [MAIN, ...flags], { stdio: ['ignore', 'pipe', 'inherit'], signal });
  const ended = once(server, 'exit');
  try {
    for await (const line of createInterface(server.stdout)) {
      const [, address, binaryPort] = /^ {2}(\S+)\/(\d+)$/.exec(line) ?? [];
      if (address === undefined) continue;
      async function send(command: string, body: object = {}): Promise<unknown> {
        const response = await fetch(`http://${address}/${command}`, {
          method: 'POST',
          body: JSON.stringify({ indexName: 'trips', ...body }),
        });
        if (!response.ok) throw new BenchError(`${command} failed: ${await response.text()}`);
        return response.json();
      }
      await send('createIndex');
      await send('registerFields', { fields: TRIP_FIELDS });
      await send('liveSettings', { maxRefreshSec });
      await send('startIndex');
      const load = await measureLoad(server.pid!, async () => {
        await sendRows(Number(binaryPort), csv);
        await send('commit');
        return 0;
      });
      await send('refresh');
      return { ...load, documents: ((await send('search')) as { totalHits: number }).totalHits };
    }
    throw new BenchError('The server ended before it listened.');
  } finally {
    server.kill();
    await ended;
  }
}
