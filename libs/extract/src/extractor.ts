import type { ExtractionRequest } from './extraction-process.js';
import type { Extraction, ExtractionFailure, SourceFile } from './extraction.js';
import { samplesOf } from './language/samples.js';
import { type ExtractorOptions, formatSize, withDefaults } from './options.js';
import type { Matches, Pattern } from './patterns/pattern.js';
import type { Stop } from './process/child.js';
import { Pool } from './process/pool.js';

const EXTRACTION_SCRIPT = new URL('../dist/extraction-process.js', import.meta.url);
const LANGUAGE_SCRIPT = new URL('../dist/language/language-process.js', import.meta.url);

interface Patience {
  /** Gives up sooner than `timeoutMs`, with the reason `slow`, for a caller that has other files waiting. */
  patienceMs?: number;
}

/**
 * Turns files into text, in child processes that start on demand.
 *
 *     const extractor = new Extractor({ timeoutMs: 30_000 });
 *     const result = await extractor.extract({ name: 'report.pdf', path: '/data/report.pdf' });
 *     console.log(result.ok ? result.text : result.detail);
 */
export class Extractor {
  private readonly options: ExtractorOptions;
  private readonly readers: Pool<ExtractionRequest, Extraction | Matches>;
  /** The language model is large and quick, so one process holds it for all the readers. */
  private readonly languages: Pool<string[], { lang?: string }>;

  constructor(options: Partial<ExtractorOptions> = {}) {
    this.options = withDefaults(options);
    this.readers = new Pool(EXTRACTION_SCRIPT, this.options);
    const languageOptions = withDefaults({ processes: 1, idleMs: this.options.languageIdleMs });
    // It is slow only to start, or on a busy machine, and neither is helped by a second copy of the model.
    this.languages = new Pool(LANGUAGE_SCRIPT, { ...languageOptions, maxSlow: 0 });
  }

  /** A bad file gives a failure. This rejects only if the extractor is closed or cannot start a process. */
  async extract(
    file: SourceFile,
    { language = false, patienceMs }: { language?: boolean } & Patience = {},
  ): Promise<Extraction> {
    const { maxFileBytes, maxUnpackedBytes } = this.options;
    const extraction = (await this.read(
      { file, limits: { maxFileBytes, maxUnpackedBytes } },
      patienceMs,
    )) as Extraction;
    if (!language || !extraction.ok) return extraction;

    const detected = await this.languages.run(samplesOf(extraction.text));
    return 'reply' in detected ? { ...extraction, ...detected.reply } : extraction;
  }

  /** Runs patterns over a text file, under the same limits of time and memory. */
  async match(
    file: SourceFile,
    patterns: readonly Pattern[],
    { patienceMs }: Patience = {},
  ): Promise<Matches | ExtractionFailure> {
    return (await this.read({ file, patterns }, patienceMs)) as Matches | ExtractionFailure;
  }

  /** Starts the process that holds the language model, so that the next file does not wait for it. */
  async loadLanguages(): Promise<void> {
    await this.languages.run([]);
  }

  /** Ends every process. Calls to `extract` that have not finished reject. */
  async close(): Promise<void> {
    await Promise.all([this.readers.close(), this.languages.close()]);
  }

  private async read(request: ExtractionRequest, patienceMs = Infinity): Promise<Extraction | Matches> {
    const { timeoutMs } = this.options;
    const outcome = await this.readers.run(request, Math.min(patienceMs, timeoutMs));
    if ('reply' in outcome) return outcome.reply;
    if (outcome.stopped !== 'timeout' || patienceMs >= timeoutMs) return this.failureFor(outcome.stopped);
    return {
      ok: false,
      reason: 'slow',
      detail: 'The file is slow to read, so it is being read apart from the others.',
    };
  }

  private failureFor(stop: Stop): ExtractionFailure {
    switch (stop) {
      case 'timeout': {
        const detail = `Reading took over ${this.options.timeoutMs / 1000} s. Split the file, or raise the time limit for extraction.`;
        return { ok: false, reason: 'timeout', detail };
      }
      case 'memory': {
        const detail = `Reading took over ${formatSize(this.options.maxMemoryBytes)} of memory. Split the file, or raise the memory limit for extraction.`;
        return { ok: false, reason: 'too-large', detail };
      }
      case 'crash':
        return { ok: false, reason: 'corrupt', detail: 'The file crashed its reader. Open it and save it again.' };
    }
  }
}
