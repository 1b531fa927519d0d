import type { Schema } from '../schema/schema.js';
import type { Deletions } from '../segment/deletions.js';
import { carryDeletes } from './carry-deletes.js';
import { applyMatchDeletes, type MatchDelete } from './match-deletes.js';
import type { NamedLeaf, OpenSegments } from './open-segments.js';
import { resolveDeletes, type DeleteOperation } from './resolve-deletes.js';

/** Resolving reads the ids of the whole index and holds the new ones, so it waits for a batch of this size. */
const RESOLVE_AT_SEGMENTS = 10;
const RESOLVE_AT_DOCUMENTS = 500_000;

/** A writer's segments, committed or not. It takes over the hold on each leaf that it is given. */
export class LiveSegments {
  #leaves: readonly NamedLeaf[];
  #unresolved: NamedLeaf[] = [];

  constructor(
    private readonly open: OpenSegments,
    leaves: readonly NamedLeaf[],
  ) {
    this.#leaves = leaves;
  }

  /** With at most one live document for each id. The array never changes: a change makes a new one. */
  get leaves(): readonly NamedLeaf[] {
    return this.#leaves;
  }

  get isResolveDue(): boolean {
    const documents = this.#unresolved.reduce((total, { segment }) => total + segment.maxDoc, 0);
    return this.#unresolved.length >= RESOLVE_AT_SEGMENTS || documents >= RESOLVE_AT_DOCUMENTS;
  }

  /** The segment joins `leaves` at the next `resolve`. */
  add(leaf: NamedLeaf): void {
    this.#unresolved.push(leaf);
  }

  /** Deletes are not remembered, so every document older than one of them must have been added by now. */
  resolve(deletes: readonly DeleteOperation[] = []): void {
    const { live, added } = resolveDeletes({ live: this.#leaves, added: this.#unresolved, deletes });
    this.#update([...this.#leaves, ...this.#unresolved.splice(0)], [...live, ...added]);
  }

  /** Must follow `resolve`, for the same reason. */
  deleteMatches(schema: Schema, deletes: readonly MatchDelete[]): void {
    this.#update(this.#leaves, applyMatchDeletes(this.#leaves, schema, deletes));
  }

  /** Puts a merge's result where the first of its sources stands. */
  replace(sources: readonly NamedLeaf[], merged: NamedLeaf, docMaps: readonly Int32Array[]): void {
    const present = sources.map(({ name }) => this.#leaves.find((leaf) => leaf.name === name));
    const now = present.map((leaf) => (leaf ? leaf.deletions : 'all'));
    const deletions = carryDeletes({ maxDoc: merged.segment.maxDoc, docMaps }, now);

    const place = this.#leaves.findIndex((leaf) => present.includes(leaf));
    const others = this.#leaves.filter((leaf) => !present.includes(leaf));
    this.open.release(present.filter((leaf) => leaf !== undefined));
    this.#update(others.toSpliced(Math.max(place, 0), 0, { ...merged, deletions }), []);
  }

  clear(): void {
    this.open.release([...this.#leaves, ...this.#unresolved.splice(0)]);
    this.#leaves = [];
  }

  /** Sets the changed deletions, and drops the segments that have no live document left. */
  #update(leaves: readonly NamedLeaf[], changed: readonly (Deletions | undefined)[]): void {
    const updated = leaves.map((leaf, index) => (changed[index] ? { ...leaf, deletions: changed[index] } : leaf));
    const isEmpty = ({ segment, deletions }: NamedLeaf): boolean => deletions?.count === segment.maxDoc;
    this.#leaves = updated.filter((leaf) => !isEmpty(leaf));
    this.open.release(updated.filter(isEmpty));
  }
}
