import type { ExtractionReply, ExtractionRequest } from './extraction-process.js';
import type { Extraction, ExtractionFailure, SourceFile } from './extraction.js';
import { LanguageDetector } from './language/language-detector.js';
import { type ExtractorOptions, formatSize, withDefaults } from './options.js';
import type { Matches, Pattern } from './patterns/pattern.js';
import type { Stop } from './process/child.js';
import { Pool } from './process/pool.js';

const EXTRACTION_SCRIPT = new URL('../dist/extraction-process.js', import.meta.url);

interface Patience {
  /** Gives up sooner than `timeoutMs`, with the reason `slow`, for a caller that has other files waiting. */
  patienceMs?: number;
}

interface ExtractOptions extends Patience {
  language?: boolean;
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
  private readonly readers: Pool<ExtractionRequest, ExtractionReply>;
  private readonly languages: LanguageDetector;

  constructor(options: Partial<ExtractorOptions> = {}) {
    this.options = withDefaults(options);
    this.readers = new Pool(EXTRACTION_SCRIPT, this.options);
    this.languages = new LanguageDetector(this.options.languageIdleMs);
  }

  /** A bad file gives a failure. This rejects only if the extractor is closed or cannot start a process. */
  async extract(file: SourceFile, options?: ExtractOptions): Promise<Extraction> {
    return (await this.extractAll([file], options))[0]!;
  }

  /** For small files, which cost less to read than a trip to a process does. Each gets what `extract` would give it. */
  async extractAll(files: readonly SourceFile[], { language, patienceMs }: ExtractOptions = {}): Promise<Extraction[]> {
    const extractions: Extraction[] = [];
    while (extractions.length < files.length) {
      extractions.push(...(await this.extractSome(files.slice(extractions.length), patienceMs)));
    }
    return language ? Promise.all(extractions.map((extraction) => this.withLanguage(extraction))) : extractions;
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
    await this.languages.detect('');
  }

  /** Ends every process. Calls to `extract` that have not finished reject. */
  async close(): Promise<void> {
    await Promise.all([this.readers.close(), this.languages.close()]);
  }

  /** Gives the first file's text or failure at least. */
  private async extractSome(files: readonly SourceFile[], patienceMs?: number): Promise<Extraction[]> {
    const { maxFileBytes, maxUnpackedBytes } = this.options;
    const request = { files, limits: { maxFileBytes, maxUnpackedBytes } };
    const reply = (await this.read(request, patienceMs)) as Extraction[] | ExtractionFailure;
    if (Array.isArray(reply)) return reply;
    if (files.length === 1) return [reply];
    // Any of them may have stopped the process, and only a file that is alone can be blamed.
    return (await Promise.all(files.map((file) => this.extractSome([file], patienceMs)))).flat();
  }

  private async withLanguage(extraction: Extraction): Promise<Extraction> {
    if (!extraction.ok) return extraction;
    const lang = await this.languages.detect(extraction.text);
    return lang ? { ...extraction, lang } : extraction;
  }

  private async read(request: ExtractionRequest, patienceMs = Infinity): Promise<ExtractionReply> {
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
