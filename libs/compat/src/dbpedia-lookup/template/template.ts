import { ApiError } from '@skerry/api';
import { Pool } from '@skerry/extract/process';
import type { TransformReply, TransformRequest } from './transform-process.js';

const MAX_MEMORY_BYTES = 1024 ** 3;
const MAX_WAITING = 256;
const IDLE_MS = 600_000;

/** An XSLT stylesheet. It runs in a process of its own, since one can loop, and a large result takes long. */
export class Template {
  private readonly pool: Pool<TransformRequest, TransformReply>;
  private waiting = 0;

  /** @param stylesheet What `compileTemplate` gave. */
  constructor(
    private readonly stylesheet: string,
    private readonly timeoutMs: number,
  ) {
    const options = { processes: 1, maxSlow: 1, timeoutMs, maxMemoryBytes: MAX_MEMORY_BYTES, idleMs: IDLE_MS };
    this.pool = new Pool(new URL('./transform-process.js', import.meta.url), options);
  }

  async apply(xml: string): Promise<string> {
    if (this.waiting >= MAX_WAITING) throw new ApiError('overloaded', 'Too many answers are waiting for the template.');
    this.waiting++;
    const outcome = await this.pool.run({ stylesheet: this.stylesheet, xml }).finally(() => this.waiting--);
    if ('reply' in outcome) {
      if ('body' in outcome.reply) return outcome.reply.body;
      throw new ApiError('internal', `The "formatTemplate" failed: ${outcome.reply.failure}`);
    }
    if (outcome.stopped === 'timeout') {
      throw new ApiError('timeout', `The "formatTemplate" took over ${this.timeoutMs} ms (--search-timeout-ms).`);
    }
    throw new ApiError(
      'internal',
      `The "formatTemplate" ${outcome.stopped === 'memory' ? 'ran out of memory' : 'crashed'}.`,
    );
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
