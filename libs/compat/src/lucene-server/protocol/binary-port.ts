import type { Socket } from 'node:net';
import { ApiError } from '@skerry/api';
import type { AccessPolicy, Load } from '@skerry/service/bare';
import { loadCsv } from '../documents/load.js';
import type { Host } from '../host.js';
import { feedReplica } from '../replication/feed.js';
import type { ByteReader } from './byte-reader.js';
import { failureOf } from './failure.js';
import { Place } from './place.js';
import { shown } from './refusal.js';
import { FOLLOW_COMMAND, KEY_COMMAND, MAGIC, MAX_COMMAND_BYTES, Wire } from './wire.js';

const CSV_COMMAND = 'bulkCSVAddDocument';
const MAX_LINE_BYTES = 4096;
const MORE_BYTES = 0x80;

async function readCommand(input: ByteReader): Promise<string> {
  const nextByte = async () => (await input.bytes(1, "the command's name"))[0]!;
  const first = await nextByte();
  const length = first < MORE_BYTES ? first : first - MORE_BYTES + MORE_BYTES * (await nextByte());
  if (length > MAX_COMMAND_BYTES)
    throw new ApiError('invalid-request', `a command's name has at most ${MAX_COMMAND_BYTES} bytes`);
  return (await input.bytes(length, "the command's name")).toString();
}

/** Gives the command, if the key before it allows. Every command here needs the full key. */
async function admit({ input }: Wire, policy: AccessPolicy): Promise<string> {
  const first = await readCommand(input);
  const key = first === KEY_COMMAND ? await input.line(MAX_LINE_BYTES, 'the key') : undefined;
  try {
    policy.check('full', { authorization: key === undefined ? undefined : `Bearer ${key}` });
  } catch (error) {
    if (key !== undefined) throw error;
    throw new ApiError(
      'unauthorized',
      `This server needs a key: send the command "${KEY_COMMAND}" first, with the key on a line.`,
    );
  }
  return key === undefined ? first : readCommand(input);
}

/** Serves the one command of a connection. `stopping` ends those that would go on for ever. */
export async function serveBinary(
  socket: Socket,
  host: Host,
  policy: AccessPolicy,
  load: Load,
  stopping: AbortSignal,
): Promise<void> {
  const { clientTimeoutMs } = host.settings;
  const wire = new Wire(socket, clientTimeoutMs);
  // However steadily it drips bytes, a caller has only so long to say who it is.
  const cutOff = setTimeout(() => socket.destroy(), clientTimeoutMs);
  const magic = await wire.input.bytes(4, 'the magic').catch(() => undefined);
  wire.isLittleEndian = magic?.readUInt32LE() === MAGIC;
  if (!wire.isLittleEndian && magic?.readUInt32BE() !== MAGIC) {
    clearTimeout(cutOff);
    return void socket.destroy();
  }
  try {
    const name = await admit(wire, policy).finally(() => clearTimeout(cutOff));
    using place = new Place(load, clientTimeoutMs);
    wire.onWaited = (ms) => place.waited(ms);
    if (name === FOLLOW_COMMAND) {
      await feedReplica(wire, host, stopping);
    } else if (name === CSV_COMMAND) {
      const delimiter = (await wire.input.bytes(1, 'the delimiter')).toString('latin1');
      const indexName = await wire.input.line(MAX_LINE_BYTES, "the index's name");
      const loaded = await loadCsv({ host, name, body: wire.input, lease: place }, indexName, delimiter);
      await wire.writeFrame(JSON.stringify(loaded));
    } else {
      throw new ApiError('route-not-found', `the binary port takes ${CSV_COMMAND}, and not ${shown(name)}`);
    }
  } catch (error) {
    const { text } = failureOf(error, 'A command on the binary port', host.log);
    // If this fails too, the caller has gone.
    await wire.writeFrame(text, false).catch(() => socket.destroy());
  }
  await wire.finish();
}
