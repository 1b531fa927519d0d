import { type ChildProcess, fork, type Serializable } from 'node:child_process';
import type { Socket } from 'node:net';
import { MEGABYTE } from '../options.js';

export type Stop = 'timeout' | 'memory' | 'crash';
export type Outcome<Reply> = { reply: Reply } | { stopped: Stop };

/** Enough of a process's error output to hold V8's last words, or the reason why it did not start. */
const KEPT_ERROR_CHARACTERS = 8192;

/**
 * A process that runs a script built on `serve`, one request at a time. A thread would not do: its limits leave out
 * buffers and WebAssembly memory, and one allocation too large for its heap aborts the whole service.
 */
export class Child<Request extends Serializable, Reply> {
  /** Settles when the process has gone, for whatever reason. */
  readonly ended: Promise<void>;
  private readonly process: ChildProcess;
  private readonly started: Promise<unknown>;
  private errorOutput = '';
  private settle?: (outcome: Outcome<Reply>) => void;
  private stop?: Stop;

  constructor(script: URL, maxMemoryBytes: number) {
    this.process = fork(script, [String(maxMemoryBytes)], {
      execArgv: [
        `--max-old-space-size=${Math.ceil(maxMemoryBytes / MEGABYTE)}`,
        '--max-semi-space-size=4',
        // Lets PDFium's WebAssembly start where address space is limited.
        '--disable-wasm-trap-handler',
      ],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.process.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(0, KEPT_ERROR_CHARACTERS);
    });
    this.process.on('error', (error) => (this.errorOutput += error.message));
    this.process.on('message', (reply) => this.settle?.({ reply: reply as Reply }));
    this.ended = new Promise((resolve) => {
      this.process.once('close', (_code, signal) => {
        // SIGKILL from anyone but us is the process's watchdog, or the kernel when memory runs out.
        this.stop ??= signal === 'SIGKILL' || /out of memory/i.test(this.errorOutput) ? 'memory' : 'crash';
        this.settle?.({ stopped: this.stop });
        resolve();
      });
    });
    this.started = Promise.race([new Promise((resolve) => this.process.once('message', resolve)), this.ended]);
  }

  get alive(): boolean {
    return this.stop === undefined && this.process.connected;
  }

  /** Rejects only if the process did not start, which is no fault of the request. */
  async run(request: Request, timeoutMs: number): Promise<Outcome<Reply>> {
    this.keepNodeAlive(true);
    await this.started;
    if (this.stop) throw new Error(`An extraction process did not start: ${this.errorOutput.trim() || this.stop}`);

    const timer = setTimeout(() => void this.kill('timeout'), timeoutMs);
    try {
      return await new Promise((resolve) => {
        this.settle = resolve;
        this.process.send(request);
      });
    } finally {
      clearTimeout(timer);
      this.settle = undefined;
      if (this.alive) this.keepNodeAlive(false);
    }
  }

  kill(stop: Stop = 'crash'): Promise<void> {
    this.stop ??= stop;
    this.keepNodeAlive(true);
    this.process.kill('SIGKILL');
    return this.ended;
  }

  private keepNodeAlive(keep: boolean): void {
    const errorPipe = this.process.stderr as Socket | null;
    for (const handle of [this.process, this.process.channel, errorPipe]) handle?.[keep ? 'ref' : 'unref']();
  }
}
