import type { CommitNotice, Job } from './jobs.js';

/** Rises only for a change that an older skerry would misread. A new member that it may ignore needs none. */
const FORMAT = 1;

/** A job or a notice as Redis holds it, where the releases of a rolling upgrade meet. */
export type OnWire<T extends Job | CommitNotice> = T & { readonly format: number };

class UnsupportedFormat extends Error {
  override readonly name = 'UnsupportedFormat';
  readonly code = 'unsupported-format';
}

export function toWire<T extends Job | CommitNotice>(value: T): OnWire<T> {
  return { format: FORMAT, ...value };
}

export function withoutFormat<T extends Job | CommitNotice>(value: OnWire<T>): T {
  return Object.fromEntries(Object.entries(value).filter(([name]) => name !== 'format')) as unknown as T;
}

export function fromWire<T extends Job | CommitNotice>(kind: 'job' | 'notice', value: OnWire<T>): T {
  if (value.format === FORMAT) return withoutFormat(value);
  const versions = `has format ${value.format}, and this skerry reads up to format ${FORMAT}`;
  throw new UnsupportedFormat(`A ${kind} in Redis ${versions}. Upgrade skerry.`);
}
