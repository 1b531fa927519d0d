import { randomUUID } from 'node:crypto';
import { ApiError, problemOf } from '@skerry/api';
import {
  type Caller,
  type GrpcClient,
  type Logger,
  NoAnswer,
  parseShardChoice,
  type ShardChoice,
} from '@skerry/service';
import { CALL, type CallRequest, type CallResponse, DESCRIBE, type DescribeResponse } from './peer-protocol.js';

interface PeerParts {
  readonly connect: (address: string) => GrpcClient;
  readonly timeoutMs: number;
  readonly log: Logger;
}

interface PeerState {
  readonly instance: string;
  readonly shards: ShardChoice;
  readonly isReady: boolean;
}

/** Another searcher's address, and what was last heard from it. */
export class Peer {
  /** Undefined while it is down. */
  state?: PeerState;
  /** Why it is down. */
  fault?: string;
  /** Whether its last probe ran out of time, so that the next probably will. */
  isSilent = false;
  private client?: GrpcClient;
  private probing?: Promise<void>;
  private isClosed = false;

  constructor(
    readonly address: string,
    private readonly parts: PeerParts,
  ) {}

  /** Never rejects. Calls close in time share the work. */
  probe(): Promise<void> {
    return (this.probing ??= this.describe().finally(() => (this.probing = undefined)));
  }

  async call(request: CallRequest, caller: Caller): Promise<CallResponse> {
    const { client } = this;
    if (!client) throw new ApiError('unavailable', this.fault ?? 'It has left.');
    try {
      return await client.call(CALL, request, caller);
    } catch (error) {
      // Any other error may be about this call alone.
      if (error instanceof NoAnswer && client === this.client) this.markDown(error.message);
      throw error;
    }
  }

  close(): void {
    this.isClosed = true;
    this.disconnect();
  }

  private async describe(): Promise<void> {
    const { connect, timeoutMs, log } = this.parts;
    if (this.isClosed) return;
    try {
      const caller = { requestId: randomUUID(), deadline: Date.now() + timeoutMs };
      const client = (this.client ??= connect(this.address));
      const {
        instance = '',
        shards: text = '',
        ready = false,
      }: DescribeResponse = await client.call(DESCRIBE, {}, caller);
      const shards = parseShardChoice(text);
      if (!shards) throw new ApiError('unavailable', `It says that it holds the shards ${JSON.stringify(text)}.`);
      if (client !== this.client) return;
      if (this.fault !== undefined) log.info(`The peer ${this.address} answers.`);
      this.state = { instance, shards, isReady: ready };
      this.fault = undefined;
      this.isSilent = false;
    } catch (error) {
      const { code, detail } = problemOf(error);
      this.isSilent = code === 'timeout';
      this.markDown(this.isSilent ? `It was silent for ${timeoutMs} ms (--peer-timeout-ms).` : detail);
    }
  }

  private markDown(fault: string): void {
    if (this.fault === undefined && !this.isClosed) this.parts.log.warn(`The peer ${this.address} is down. ${fault}`);
    this.fault = fault;
    this.disconnect();
  }

  private disconnect(): void {
    this.state = undefined;
    this.client?.close();
    this.client = undefined;
  }
}
