import type { DocumentAddress } from '@skerry/engine';
import { describeSegments } from '@skerry/engine/internal';
import type { Fields } from '../fields/fields.js';
import type { SharedReader } from './shared-reader.js';

/** One searcher version: an index at a point in time. */
export class View {
  /** When a newer one came, in epoch milliseconds. */
  supersededAt: number | undefined;
  /** The same for two views exactly when they have the same documents. */
  readonly segments: string;
  readonly #docBases = [0];

  constructor(
    readonly shared: SharedReader,
    readonly fields: Fields,
    readonly version: number,
    /** Every write up to this one is visible. It rises if later ones changed nothing. */
    public indexGen: number,
  ) {
    this.segments = segmentsText(shared.reader);
    for (const { maxDoc } of describeSegments(shared.reader)) this.#docBases.push(this.#docBases.at(-1)! + maxDoc);
  }

  /** Lucene numbers documents through all segments. */
  docOf({ place, doc }: DocumentAddress): number {
    return this.#docBases[place]! + doc;
  }

  addressOf(doc: number): DocumentAddress {
    const place = this.#docBases.findLastIndex((base) => base <= doc);
    return { place, doc: doc - this.#docBases[place]! };
  }
}

export function segmentsText(reader: SharedReader['reader']): string {
  return describeSegments(reader)
    .map(({ name, maxDoc, deleted }) => `${name}:${maxDoc}${deleted > 0 ? `/${deleted}` : ''}`)
    .join(' ');
}
