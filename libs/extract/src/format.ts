import type { UnpackBudget } from './containers/unpack-budget.js';
import { type Content, Refusal } from './extraction.js';

/** A file whose format is known. Its parser loads when it is read. */
export interface Format {
  mediaType: string;
  read(): Content | Promise<Content>;
}

/** What a parser needs for a file that holds other files. */
export interface Context {
  budget: UnpackBudget;
  /** The text of a file inside the one being read, or nothing if it gives none. */
  readAttachment(bytes: Buffer, name: string): Promise<string>;
}

export function refused(mediaType: string, refusal: Refusal): Format {
  return { mediaType, read: () => Promise.reject(refusal) };
}

export function unsupported(mediaType: string, kind: string): Format {
  const detail = `Text is not read from ${kind}. If it is a document, save it as PDF or text.`;
  return refused(mediaType, new Refusal('unsupported', detail));
}
