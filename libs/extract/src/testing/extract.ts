import { strToU8, zipSync } from 'fflate';
import { extractFile } from '../extract-file.js';
import type { Extracted, Extraction } from '../extraction.js';
import { type ExtractorOptions, withDefaults } from '../options.js';

type Data = string | Uint8Array;

const bytesOf = (data: Data): Uint8Array => (typeof data === 'string' ? strToU8(data) : data);

/** Extracts on the test's own thread. */
export function outcomeOf(data: Data, name = 'file', options: Partial<ExtractorOptions> = {}): Promise<Extraction> {
  return extractFile({ name, bytes: bytesOf(data) }, withDefaults(options));
}

export async function extracted(data: Data, name = 'file'): Promise<Extracted> {
  const outcome = await outcomeOf(data, name);
  if (!outcome.ok) throw new Error(`${outcome.reason}: ${outcome.detail}`);
  return outcome;
}

export async function textOf(data: Data, name = 'file'): Promise<string> {
  return (await extracted(data, name)).text;
}

export function zipOf(entries: Record<string, Data>): Uint8Array {
  return zipSync(Object.fromEntries(Object.entries(entries).map(([name, data]) => [name, bytesOf(data)])));
}

export function docxOf(body: string, otherParts: Record<string, Data> = {}): Uint8Array {
  return zipOf({ '[Content_Types].xml': '<Types/>', 'word/document.xml': `<w:body>${body}</w:body>`, ...otherParts });
}

export const wordParagraph = (text: string): string => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`;
