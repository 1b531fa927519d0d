import { isAscii } from 'node:buffer';
import { guessCharset } from '@skerry/extract';
import { transcode } from '@skerry/service';

const SAMPLE_BYTES = 256 * 1024;

/**
 * A stream that no mark or header has described, as UTF-8. Spreadsheets save in the system's code page, and their first
 * letter beyond ASCII may come late, so the guess waits for it.
 */
export async function* withGuessedCharset(
  chunks: AsyncIterable<Buffer>,
  onGuess: (charset: string) => void,
): AsyncIterable<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  const sample: Buffer[] = [];
  async function* rest(): AsyncIterable<Buffer> {
    yield* sample.splice(0);
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  try {
    for (let length = 0; length < SAMPLE_BYTES;) {
      const next = await iterator.next();
      if (next.done) break;
      if (length === 0 && isAscii(next.value)) {
        yield next.value;
      } else {
        sample.push(next.value);
        length += next.value.length;
      }
    }
    const charset = await guessCharset(Buffer.concat(sample));
    if (charset !== undefined) onGuess(charset);
    yield* charset === undefined ? rest() : transcode(rest(), charset);
  } finally {
    await iterator.return?.();
  }
}
