import { UnpackBudget } from './containers/unpack-budget.js';
import { type Content, type Extraction, type ExtractionFailure, Refusal, type SourceFile } from './extraction.js';
import { formatSize, MEGABYTE, type SizeLimits } from './options.js';
import { recognise, recogniseForeign } from './recognition/recognise.js';
import type { Context, Format } from './format.js';
import { readStart } from './source-file.js';
import { cleanLine, cleanText } from './text/clean.js';

/** A file larger than this is judged by its start first, so that films and disk images are not read whole. */
const FIRST_READ_BYTES = MEGABYTE;
/** Mail inside mail inside mail: deeper attachments are found by name only. */
const MAX_DEPTH = 8;

/** Extracts on the calling thread, under no limit of time or memory. */
export async function extractFile(file: SourceFile, limits: SizeLimits): Promise<Extraction> {
  let mediaType: string | undefined;
  try {
    const format = await recogniseFile(file, limits);
    mediaType = format.mediaType;
    return { ok: true, mediaType, ...finish(await format.read()) };
  } catch (error) {
    return { ...failureOf(error), ...(mediaType && { mediaType }) };
  }
}

export function failureOf(error: unknown): ExtractionFailure {
  const { reason, message, code } = asRefusal(error);
  return { ok: false, reason, detail: message, ...(code && { code }) };
}

async function recogniseFile(file: SourceFile, { maxFileBytes, maxUnpackedBytes }: SizeLimits): Promise<Format> {
  const { bytes: start, size } = readStart(file, FIRST_READ_BYTES);
  const partial = size > FIRST_READ_BYTES;
  const foreign = partial ? await recogniseForeign(start) : undefined;
  if (foreign) return foreign;
  if (size > maxFileBytes) {
    const sizes = `${formatSize(size)}, over the limit of ${formatSize(maxFileBytes)}`;
    throw new Refusal('too-large', `The file is ${sizes}. Split it, or raise the limit on file size.`);
  }
  const bytes = partial ? readStart(file, size).bytes : start;
  return recognise(bytes, file.name, contextAt(0, new UnpackBudget(maxUnpackedBytes)));
}

function contextAt(depth: number, budget: UnpackBudget): Context {
  return {
    budget,
    async readAttachment(bytes, name) {
      if (depth >= MAX_DEPTH) return '';
      budget.spend(bytes.length);
      try {
        const format = await recognise(bytes, name, contextAt(depth + 1, budget));
        return (await format.read()).text;
      } catch (error) {
        // A picture or a locked file must not cost the message its own text.
        if (asRefusal(error).reason === 'too-large') throw error;
        return '';
      }
    },
  };
}

function finish(content: Content): Content {
  const text = cleanText(content.text);
  if (!/\S/.test(text)) throw new Refusal('no-text', 'The file holds no text.');
  const title = cleanLine(content.title ?? '');
  const author = cleanLine(content.author ?? '');
  return { text, ...(title && { title }), ...(author && { author }) };
}

function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  // After a trap, WebAssembly's memory cannot be trusted with another file. Left uncaught, this ends the process.
  if (error instanceof Error && error.name === 'RuntimeError') throw error;
  const message = error instanceof Error ? error.message : String(error);
  if (/Invalid string length|string longer than|allocation failed/i.test(message)) {
    return new Refusal('too-large', 'The file holds more text than fits in memory. Split it.');
  }
  return new Refusal(
    'corrupt',
    `The file is damaged or incomplete (${cleanLine(message)}). Restore it or save it again.`,
  );
}
