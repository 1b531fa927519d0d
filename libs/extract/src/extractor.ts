import type { ExtractionRequest } from './extraction-process.js';
import type { Extraction, ExtractionFailure, SourceFile } from './extraction.js';
import { samplesOf } from './language/samples.js';
import { type ExtractorOptions, formatSize, withDefaults } from './options.js';
import type { Stop } from './process/child.js';
import { Pool } from './process/pool.js';

const EXTRACTION_SCRIPT = new URL('../dist/extraction-process.js', import.meta.url);
const LANGUAGE_SCRIPT = new URL('../dist/language/language-process.js', import.meta.url);

/**
 * Turns files into text, in child processes that start on demand.
 *
 *     const extractor = new Extractor({ timeoutMs: 30_000 });
 *     const result = await extractor.extract({ name: 'report.pdf', path: '/data/report.pdf' });
 *     console.log(result.ok ? result.text : result.detail);
 */
export class Extractor {
  private readonly options: ExtractorOptions;
  private readonly readers: Pool<ExtractionRequest, Extraction>;
  /** The language model is large and quick, so one process holds it for all the readers. */
  private readonly languages: Pool<string[], { lang?: string }>;

  constructor(options: Partial<ExtractorOptions> = {}) {
    this.options = withDefaults(options);
    this.readers = new Pool(EXTRACTION_SCRIPT, this.options);
    this.languages = new Pool(LANGUAGE_SCRIPT, withDefaults({ processes: 1, idleMs: this.options.languageIdleMs }));
  }

  /** A bad file gives a failure. This rejects only if the extractor is closed or cannot start a process. */
  async extract(file: SourceFile, { language = false }: { language?: boolean } = {}): Promise<Extraction> {
    const { maxFileBytes, maxUnpackedBytes } = this.options;
    const outcome = await this.readers.run({ file, limits: { maxFileBytes, maxUnpackedBytes } });
    if ('stopped' in outcome) return this.failureFor(outcome.stopped);
    if (!language || !outcome.reply.ok) return outcome.reply;

    const detected = await this.languages.run(samplesOf(outcome.reply.text));
    return 'reply' in detected ? { ...outcome.reply, ...detected.reply } : outcome.reply;
  }

  /** Starts the process that holds the language model, so that the next file does not wait for it. */
  async loadLanguages(): Promise<void> {
    await this.languages.run([]);
  }

  /** Ends every process. Calls to `extract` that have not finished reject. */
  async close(): Promise<void> {
    await Promise.all([this.readers.close(), this.languages.close()]);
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
