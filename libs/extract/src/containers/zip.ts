import { unzipSync } from 'fflate';
import { declaredCharset } from '../text/declared-charset.js';
import { decodeText } from '../text/decode.js';
import type { UnpackBudget } from './unpack-budget.js';

const inNumericOrder = new Intl.Collator('en', { numeric: true }).compare;

/** A zip file that unpacks only the entries asked for. Names match in any case, as Office's do. */
export class Zip {
  private readonly entries = new Map<string, string>();

  constructor(
    private readonly bytes: Buffer,
    private readonly budget: UnpackBudget,
  ) {
    unzipSync(bytes, {
      filter: ({ name }) => {
        this.entries.set(keyOf(name), name.replaceAll('\\', '/'));
        return false;
      },
    });
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  /** The names that match, with `slide2` before `slide10`. */
  names(pattern: RegExp): string[] {
    return [...this.entries.values()].filter((name) => pattern.test(name)).sort(inNumericOrder);
  }

  /** Those of the named entries that exist, in the order given. */
  unpack(names: string[]): Map<string, Buffer> {
    const wanted = new Set(names.map(keyOf));
    const unpacked = unzipSync(this.bytes, {
      filter: ({ name, size, originalSize }) => {
        if (!wanted.has(keyOf(name))) return false;
        // fflate writes no more than the declared size, so an entry that lies about it gains nothing.
        this.budget.spend(Math.max(size, originalSize));
        return true;
      },
    });
    const byKey = new Map(Object.entries(unpacked).map(([name, data]) => [keyOf(name), data]));
    return new Map(
      names.flatMap((name) => {
        const data = byKey.get(keyOf(name));
        return data ? [[name, Buffer.from(data.buffer, data.byteOffset, data.length)] as const] : [];
      }),
    );
  }

  async texts(names: string[]): Promise<string[]> {
    const texts: string[] = [];
    for (const bytes of this.unpack(names).values())
      texts.push((await decodeText(bytes, declaredCharset(bytes))) ?? '');
    return texts;
  }

  /** Empty if there is no such entry. */
  async text(name: string): Promise<string> {
    return (await this.texts([name]))[0] ?? '';
  }
}

function keyOf(name: string): string {
  return name.replaceAll('\\', '/').toLowerCase();
}
