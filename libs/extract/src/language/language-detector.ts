import { withDefaults } from '../options.js';
import type { Outcome } from '../process/child.js';
import { Pool } from '../process/pool.js';
import { samplesOf } from './samples.js';

const SCRIPT = new URL('../../dist/language/language-process.js', import.meta.url);

type Languages = (string | undefined)[];

/** The language model is large and quick, so one process holds it for all the readers. */
export class LanguageDetector {
  private readonly pool: Pool<string[][], Languages>;
  private lastRequest: Promise<unknown> = Promise.resolve();
  private next?: { texts: string[][]; outcome: Promise<Outcome<Languages>> };

  constructor(idleMs: number) {
    this.pool = new Pool(SCRIPT, withDefaults({ processes: 1, idleMs }));
  }

  /** Texts that arrive during a request share the next one, since a trip to the process costs as much as a text. */
  async detect(text: string): Promise<string | undefined> {
    if (!this.next) {
      const texts: string[][] = [];
      const outcome = this.lastRequest.then(() => {
        this.next = undefined;
        return this.pool.run(texts);
      });
      this.lastRequest = outcome.catch(() => undefined);
      this.next = { texts, outcome };
    }
    const place = this.next.texts.push(samplesOf(text)) - 1;
    const outcome = await this.next.outcome;
    return 'reply' in outcome ? outcome.reply[place] : undefined;
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
