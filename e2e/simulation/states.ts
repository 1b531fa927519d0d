import { decodePlainData } from '@skerry/api';
import { Deletions, Segment } from '@skerry/engine/internal';
import type { LogEntry, Manifest, SegmentEntry } from '@skerry/store';
import type { Contents } from './simulated-store.js';

/** Each write has a value that no other has. It is the document's `size`, the one number that a file's document has too. */
export type Operation =
  | { readonly kind: 'put' | 'file' | 'invalid'; readonly id: string; readonly value: number }
  | { readonly kind: 'delete'; readonly id: string }
  | { readonly kind: 'delete by query'; readonly from: number; readonly to: number };

/** What an index holds, each part as sorted text, in which a document that is there twice shows twice. */
export interface State {
  readonly documents: string;
  readonly notes: string;
}

export const show = (operations: readonly Operation[]) =>
  operations.map((each) => Object.values(each).join(' ')).join(', ');

export const listed = (documents: readonly { id: string; size: number }[]) =>
  documents
    .map(({ id, size }) => `${id}=${size}`)
    .sort()
    .join(' ');

export function operationsOf(entry: LogEntry): Operation[] {
  if (entry.kind === 'deletes') return entry.ids.map((id) => ({ kind: 'delete', id }));
  if (entry.kind === 'files') return entry.files.map(({ id, size }) => ({ kind: 'file', id, value: size }));
  if (entry.kind === 'matches') {
    const { gte: from, lte: to } = decodePlainData(Buffer.from(entry.query));
    return [{ kind: 'delete by query', from, to }];
  }
  return Buffer.from(entry.lines)
    .toString()
    .trim()
    .split('\n')
    .map((line) => {
      const { id, size, value = size } = JSON.parse(line);
      return { kind: typeof size === 'number' ? 'put' : 'invalid', id, value };
    });
}

/** The whole meaning of a log: its operations, one after the other. */
export function expectedState(operations: readonly Operation[]): State {
  const last = new Map<string, { kind: string; value: number }>();
  for (const operation of operations) {
    if (operation.kind === 'delete') {
      last.delete(operation.id);
    } else if (operation.kind === 'delete by query') {
      for (const [id, { kind, value }] of last) {
        if (kind !== 'invalid' && value >= operation.from && value <= operation.to) last.delete(id);
      }
    } else {
      last.set(operation.id, operation);
    }
  }
  return {
    documents: listed([...last].flatMap(([id, { kind, value }]) => (kind === 'invalid' ? [] : { id, size: value }))),
    notes: [...last]
      .flatMap(([id, { kind }]) => (kind === 'put' ? [] : `${id}:${kind}`))
      .sort()
      .join(' '),
  };
}

/** Reads generations straight from the store's bytes. */
export class StoredStates {
  readonly #records = new Map<string, ReturnType<typeof JSON.parse>[]>();

  constructor(private readonly contents: Contents) {}

  of(uid: string, { segments, ledger }: Manifest): State & { unreadable: number[] } {
    const live = (entry: SegmentEntry) => this.#liveIn(`indexes/${uid}/segments/`, entry);
    const [documents, notes] = [segments.flatMap(live), ledger.flatMap(live)];
    const unread = notes.filter(({ failure }) => failure?.reason === 'unreadable').map(({ id }) => id);
    return {
      documents: listed(documents),
      notes: notes
        .map(({ id, stamp }) => `${id}:${stamp === undefined ? 'invalid' : 'file'}`)
        .sort()
        .join(' '),
      unreadable: documents.filter(({ id }) => unread.includes(id)).map(({ size }) => size),
    };
  }

  #liveIn(folder: string, { name, bitmap, recentlyDeleted }: SegmentEntry) {
    if (!this.#records.has(name)) {
      const segment = Segment.open({ bytes: this.contents.get(folder + name)! });
      this.#records.set(
        name,
        Array.from({ length: segment.maxDoc }, (_, doc) => JSON.parse(segment.source(doc))),
      );
      segment.close();
    }
    const deletions = bitmap === undefined ? undefined : Deletions.decode(this.contents.get(folder + bitmap)!, bitmap);
    return this.#records.get(name)!.filter((_, doc) => !deletions?.has(doc) && !recentlyDeleted?.includes(doc));
  }
}
