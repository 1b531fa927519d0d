// The replica's end of replication.
import { connect, isIP } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { connect as connectSecurely } from 'node:tls';
import { isDeepStrictEqual } from 'node:util';
import { crc32 } from 'node:zlib';
import { IndexReplica } from '@skerry/engine/internal';
import { reasonOf } from '@skerry/service/startup';
import { Fields } from '../fields/fields.js';
import type { Resources } from '../host.js';
import { checkFormat, withFormat } from '../indices/json-file.js';
import type { ManagedIndex } from '../indices/managed-index.js';
import type { Views } from '../indices/views.js';
import { refusal } from '../protocol/refusal.js';
import { FOLLOW_COMMAND, KEY_COMMAND, MAGIC, uint32, Wire } from '../protocol/wire.js';
import { MAX_MESSAGE_BYTES, type Hello, type Offer, type Version } from './messages.js';

export interface Primary {
  readonly primaryAddress: string;
  readonly primaryPort: number;
  readonly primaryGen: number;
}

const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 5000;

async function* fileBytes(wire: Wire): AsyncGenerator<Buffer> {
  let checksum = 0;
  for await (const piece of wire.input.pieces(Number(await wire.readFrame(MAX_MESSAGE_BYTES)), 'a file')) {
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (!uint32(checksum).equals(await wire.input.bytes(4, 'a checksum')))
    throw new Error('a file was damaged on the way');
}

/** Keeps a replica's files and views in step with its primary's. While that is away, the last view stays. */
export class Follower {
  readonly #stop = new AbortController();
  #following: Promise<void> = Promise.resolve();
  #wire: Wire | undefined;
  #primaryGen: number;

  private constructor(
    private readonly index: ManagedIndex,
    private readonly views: Views,
    private readonly primary: Primary,
    private readonly files: IndexReplica,
    private readonly resources: Resources,
  ) {
    this.#primaryGen = primary.primaryGen;
  }

  /** Resolves once it has the primary's current version. */
  static async start(index: ManagedIndex, views: Views, primary: Primary, resources: Resources): Promise<Follower> {
    const follower = new Follower(index, views, primary, await IndexReplica.open(index.folder.documents), resources);
    try {
      while (views.retained.length === 0) await follower.#takeOffer();
    } catch (error) {
      await follower.close();
      throw refusal('startIndex', `cannot follow ${follower.#address}: ${reasonOf(error)}`);
    }
    follower.#following = follower.#follow();
    return follower;
  }

  async close(): Promise<void> {
    this.#stop.abort();
    this.#wire?.socket.destroy();
    await this.#following;
    await this.files.close();
  }

  get #address(): string {
    return `the primary at ${this.primary.primaryAddress}:${this.primary.primaryPort}`;
  }

  async #follow(): Promise<void> {
    const { signal } = this.#stop;
    const { log } = this.resources;
    for (let retryMs = 0; !signal.aborted;) {
      try {
        await this.#takeOffer();
        if (retryMs > 0) log.info(`The replica "${this.index.name}" follows ${this.#address} again.`);
        retryMs = 0;
      } catch (error) {
        this.#wire?.socket.destroy();
        this.#wire = undefined;
        if (retryMs === 0 && !signal.aborted)
          log.warn({ err: error }, `The replica "${this.index.name}" has lost ${this.#address}.`);
        retryMs = Math.min(2 * retryMs || FIRST_RETRY_MS, LAST_RETRY_MS);
        await setTimeout(retryMs, undefined, { signal }).catch(() => undefined);
      }
    }
  }

  async #connect(): Promise<Wire> {
    const { settings, authorities: ca } = this.resources;
    const { apiKey, tlsCert, clientTimeoutMs: timeoutMs } = settings;
    const { primaryAddress: host, primaryPort: port } = this.primary;
    const servername = isIP(host) === 0 ? host : undefined;
    const socket = (tlsCert ?? ca) ? connectSecurely({ host, port, ca, servername }) : connect({ host, port });
    const wire = (this.#wire = new Wire(socket.setNoDelay(), timeoutMs));
    const hello: Hello = {
      indexName: this.index.name,
      primaryGen: this.#primaryGen,
      version: this.views.retained.at(-1)?.version,
      timeoutMs,
    };
    await wire.write(uint32(MAGIC));
    if (apiKey !== undefined) await wire.writeCommand(KEY_COMMAND, apiKey);
    await wire.writeCommand(FOLLOW_COMMAND, withFormat(hello));
    return wire;
  }

  async #takeOffer(): Promise<void> {
    const wire = this.#wire ?? (await this.#connect());
    const message = JSON.parse(await wire.readFrame(MAX_MESSAGE_BYTES)) as Offer;
    checkFormat(message, "the primary's protocol");
    const { offered } = message;
    const files = offered ? await this.files.missingFiles(offered.point) : [];
    await wire.write(`${withFormat({ files })}\n`);
    for (const file of files) await this.files.receive(file, fileBytes(wire));
    if (offered) await this.#install(offered);
  }

  async #install({ version, indexGen, primaryGen, fields, point }: Version): Promise<void> {
    const { index, views } = this;
    this.#primaryGen = primaryGen;
    if (views.retained.at(-1)?.version === version) return views.advance(indexGen);
    if (!isDeepStrictEqual(fields, index.fields.definitions))
      await index.adopt(Fields.NONE.register(fields, "the primary's fields"));
    await views.publish(await this.files.install(point), index.fields, indexGen, version);
  }
}
