// The primary's end of replication.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { replicationPoint } from '@skerry/engine/internal';
import { z } from 'zod';
import type { Host } from '../host.js';
import { checkFormat, withFormat } from '../indices/json-file.js';
import type { View } from '../indices/view.js';
import { parseObject } from '../protocol/json.js';
import { count, read } from '../protocol/parameters.js';
import { refusal, shown } from '../protocol/refusal.js';
import { FOLLOW_COMMAND, uint32, type Wire } from '../protocol/wire.js';
import { MAX_LINE_BYTES, type Hello, type Offer } from './messages.js';

/** How many signs of life a replica gets in the time that it waits for one. */
const BEATS_PER_TIMEOUT = 3;
const READ_BYTES = 1 << 20;

const hello: z.ZodType<Hello> = z.object({
  indexName: z.string(),
  primaryGen: count(),
  version: count().optional(),
  timeoutMs: count(1),
});
const wants = z.object({ files: z.array(z.string()) });

async function readMessage<T>(wire: Wire, schema: z.ZodType<T>): Promise<T> {
  const message = parseObject(Buffer.from(await wire.input.line(MAX_LINE_BYTES, 'a message')), 'a message', 2);
  checkFormat(message, "the replica's protocol");
  return read(schema, message, FOLLOW_COMMAND);
}

async function sendFile(wire: Wire, path: string): Promise<void> {
  await wire.writeFrame(String((await stat(path)).size));
  let checksum = 0;
  for await (const piece of createReadStream(path, { highWaterMark: READ_BYTES }) as AsyncIterable<Buffer>) {
    checksum = crc32(piece, checksum);
    await wire.write(piece);
  }
  await wire.write(uint32(checksum));
}

async function offer(wire: Wire, message: Offer, folder: string): Promise<void> {
  await wire.writeFrame(withFormat(message));
  const offered = new Set(message.offered?.point.segments.map(({ file }) => file));
  for (const file of (await readMessage(wire, wants)).files) {
    if (!offered.delete(file)) throw refusal(FOLLOW_COMMAND, `${shown(file)} is not a file of this version`);
    await sendFile(wire, join(folder, file));
  }
}

/** Sends a replica every version that it has not got, in order, until the index stops. */
export async function feedReplica(wire: Wire, host: Host, stopping: AbortSignal): Promise<void> {
  const replica = await readMessage(wire, hello);
  const { started, folder, name } = host.indices.get(replica.indexName);
  const { role, views } = started;
  if (role.mode !== 'primary') throw refusal(FOLLOW_COMMAND, `index "${name}" was not started as a primary`);
  const { primaryGen } = role;
  if (primaryGen < replica.primaryGen) {
    throw refusal(
      FOLLOW_COMMAND,
      `this primary has primaryGen ${primaryGen}, and the replica knows of ${replica.primaryGen}`,
    );
  }

  // A replica stays for good, so its waits add up to any time without its being slow.
  wire.onWaited = undefined;
  let sent: { version: number; indexGen: number } | undefined;
  function due(): View | undefined {
    const { current } = views;
    const after = sent?.version ?? replica.version ?? Infinity;
    const next = views.retained.find(({ version }) => version > after);
    return next ?? (current.indexGen === sent?.indexGen ? undefined : current);
  }
  const beatMs = Math.min(replica.timeoutMs, host.settings.clientTimeoutMs) / BEATS_PER_TIMEOUT;
  while (!stopping.aborted) {
    await views.until(() => due() !== undefined, beatMs, stopping);
    const view = due();
    if (view) sent = { version: view.version, indexGen: view.indexGen };
    const offered = view && {
      version: view.version,
      indexGen: view.indexGen,
      primaryGen,
      fields: view.fields.definitions,
      point: replicationPoint(view.shared.reader),
    };
    const send = () => offer(wire, { offered }, folder.documents.path);
    await (view ? view.shared.use(send) : send());
  }
}
