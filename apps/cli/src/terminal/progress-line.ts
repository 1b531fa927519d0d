import { isTerminal } from './colors.js';

const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 24;
const DEFAULT_COLUMNS = 80;
const REDRAW_MS = 100;
const PLAIN_LINE_MS = 2000;

export interface Progress {
  readonly text: string;
  /** From 0 to 1, if the end is known. */
  readonly share?: number;
}

interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

function bar(share: number): string {
  const filled = Math.floor(Math.min(share, 1) * BAR_WIDTH);
  return '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled);
}

/** Shows how work is going: on a terminal as one line that is drawn again, elsewhere as a plain line now and then. */
export class ProgressLine {
  private readonly isLive: boolean;
  private shown = '';

  constructor(private readonly output: Output) {
    this.isLive = isTerminal(output);
  }

  /** Shows what `read` gives until `work` settles. */
  async during<T>(work: Promise<T>, read: () => Progress): Promise<T> {
    const timer = setInterval(() => this.show(read()), this.isLive ? REDRAW_MS : PLAIN_LINE_MS);
    try {
      return await work;
    } finally {
      clearInterval(timer);
      this.clear();
    }
  }

  /** Prints a line that stays, without mixing it into the bar. */
  print(line: string): void {
    if (this.isLive) this.clear();
    this.output.write(`${line}\n`);
  }

  private show({ text, share }: Progress): void {
    // A line that wraps could not be cleared.
    const width = (this.output.columns || DEFAULT_COLUMNS) - 1;
    const line = this.isLive ? (share === undefined ? text : `${bar(share)} ${text}`).slice(0, width) : text;
    if (line !== this.shown) this.output.write(this.isLive ? CLEAR_LINE + line : `${line}\n`);
    this.shown = line;
  }

  private clear(): void {
    if (this.isLive && this.shown !== '') this.output.write(CLEAR_LINE);
    this.shown = '';
  }
}
