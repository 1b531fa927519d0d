import { ApiError } from '@skerry/api';
import { Child } from '@skerry/extract/process';
import type { Settings } from '@skerry/service';
import type { StepReply, StepRequest, Steps } from './rdf-process.js';

/** Small runs often come one after another, and a new process would cost each more than its work. */
const IDLE_MS = 30_000;
/** WebAssembly never gives memory back, so a process that has taken this share of its limit is not used again. */
const SPENT_SHARE = 1 / 8;

/** The process that reads configs, files and answers. Its death fails a run, and nothing else. */
export class RdfWorker {
  private child?: Child<StepRequest, StepReply>;
  private memoryBytes = 0;
  private expiry?: NodeJS.Timeout;
  private isClosed = false;

  constructor(private readonly settings: Pick<Settings, 'extractTimeoutMs' | 'maxRdfMemoryBytes'>) {}

  /** `doing` starts the messages, as in "Loading x". */
  async take<Step extends keyof Steps>(
    doing: string,
    step: Step,
    ...given: Parameters<Steps[Step]>
  ): Promise<Awaited<ReturnType<Steps[Step]>>> {
    const { extractTimeoutMs, maxRdfMemoryBytes } = this.settings;
    clearTimeout(this.expiry);
    if (this.isClosed) throw new ApiError('unavailable', 'The server is stopping.');
    // Only at a run's start: a later step needs what the earlier ones left in the process.
    if (!this.child || (step === 'plan' && !this.child.alive)) {
      this.child = new Child(
        new URL('../../../dist/dbpedia-lookup/indexing/rdf-process.js', import.meta.url),
        maxRdfMemoryBytes,
      );
    }
    const outcome = await this.child.run({ step, given }, extractTimeoutMs);
    if ('stopped' in outcome) {
      if (outcome.stopped === 'timeout') {
        throw new ApiError('timeout', `${doing} took over ${extractTimeoutMs} ms (--extract-timeout-ms).`);
      }
      if (outcome.stopped === 'crash') throw new ApiError('internal', `${doing} ended the process that did it.`);
      const limit = `${maxRdfMemoryBytes} bytes of memory (--max-rdf-memory-bytes)`;
      throw new ApiError('limit-exceeded', `${doing} needed over ${limit}. Raise it, or index in several runs.`);
    }
    const { reply } = outcome;
    this.memoryBytes = reply.memoryBytes;
    if ('result' in reply) return reply.result as Awaited<ReturnType<Steps[Step]>>;
    if ('code' in reply) throw new ApiError(reply.code, reply.detail);
    await this.child.kill();
    throw new ApiError('internal', `${doing} failed: ${reply.broken}`);
  }

  /** A run needs it no more. */
  release(): void {
    const { child } = this;
    if (this.memoryBytes > this.settings.maxRdfMemoryBytes * SPENT_SHARE) void child?.kill();
    else this.expiry = setTimeout(() => void child?.kill(), IDLE_MS).unref();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.child?.kill();
  }
}
