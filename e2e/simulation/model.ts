import { isApplied, type IndexEntry, type Manifest } from '@skerry/store';
import { decodeBatch } from '../../libs/store/dist/log/batch.js';
import { filesOf } from '../../libs/store/dist/manifests/manifest.js';
import { unseal } from '../../libs/store/dist/objects/envelope.js';
import { expectedState, type Operation, operationsOf, show, type State, StoredStates } from './states.js';
import type { Contents } from './simulated-store.js';
import type { World } from './world.js';

const KEY = /^indexes\/(\w+)\/(\w+)\/(.+)$/;

/** All that was ever logged and committed under one uid. */
export interface History {
  entry: IndexEntry;
  deletedAt?: number;
  /** From sequence 1. Each batch is a list of entries. */
  readonly batches: { readonly loggedAt: number; readonly entries: Operation[][] }[];
  /** From generation 0. */
  readonly generations: { readonly manifest?: Manifest; readonly state: State }[];
}

/**
 * Watches the store from inside, and holds everything to it. The first object under a number is the true one. A later
 * one, made after that was collected, is a stalled writer's, and no one may believe it.
 */
export class Model {
  readonly histories = new Map<string, History>();
  readonly #seen = new Set<string>();
  readonly #stored: StoredStates;
  /** The values of the files that were acknowledged, and of those whose blob an indexer missed. */
  readonly #files = { acknowledged: new Set<number>(), unreadable: new Set<number>() };

  constructor(
    private readonly world: World,
    private readonly contents: Contents,
  ) {
    this.#stored = new StoredStates(contents);
  }

  alive(): IndexEntry[] {
    return [...this.histories.values()].flatMap(({ entry, deletedAt }) => (deletedAt === undefined ? entry : []));
  }

  created(key: string, bytes: Uint8Array): void {
    if (this.#seen.has(key)) return this.world.count('objects made again after their collection');
    this.#seen.add(key);
    if (key.startsWith('catalog/deleted/')) return;
    if (key.startsWith('catalog/')) return this.#catalogued(unseal('catalog', bytes, key).value);
    const [, uid, part, name] = KEY.exec(key)!;
    const history = this.histories.get(uid)!;
    if (history.deletedAt !== undefined) return;
    if (part === 'log') {
      this.#insist(Number(name) === history.batches.length + 1, `The log has a gap before ${key}.`);
      const entries = decodeBatch(bytes, Number(name), key).entries.map(operationsOf);
      history.batches.push({ loggedAt: this.world.time, entries });
    }
    if (part === 'manifests') this.#committed(history, unseal('manifest', bytes, key).value);
    if (name.endsWith('.del')) this.world.count('files of deletions');
  }

  deleting(key: string): void {
    const [, uid, part, name] = KEY.exec(key) ?? [];
    const history = this.histories.get(uid);
    if (!history || history.deletedAt !== undefined) return;
    const kept = this.keptBy(history);
    const isNeeded = {
      log: () => Number(name) > (history.generations[history.entry.boundaries.manifests].manifest?.watermark ?? 0),
      manifests: () => kept.some(({ generation }) => generation === Number(name)),
      segments: () => kept.some((manifest) => filesOf(manifest).includes(name)),
      blobs: () => false,
    };
    this.#insist(!isNeeded[part](), `${key} was collected while it was needed.`);
    this.world.count(`collected: ${part}`);
  }

  keptBy({ entry: { boundaries, snapshots }, generations }: History): Manifest[] {
    const isKept = (number: number) => number >= boundaries.manifests || snapshots.some((s) => s.generation === number);
    return generations.flatMap(({ manifest }, number) => (manifest && isKept(number) ? manifest : []));
  }

  /** The write must be in the true log, at its sequence, of an index of that name that existed while it was sent. */
  acknowledged(name: string, sentAt: number, operations: Operation[], sequence: number): void {
    const holdsIt = ({ batches }: History) =>
      batches[sequence - 1]?.loggedAt >= sentAt && batches[sequence - 1].entries.map(show).includes(show(operations));
    const isLogged = this.#named(name).some(holdsIt);
    this.#insist(isLogged, `${show(operations)} was acknowledged with sequence ${sequence}, and is lost.`);
    this.world.count(`acknowledged: ${operations[0].kind}`);
    if (operations[0].kind === 'file') this.#noteFile('acknowledged', operations[0].value);
  }

  believed(uid: string, manifest: Manifest): void {
    const truth = this.histories.get(uid)!.generations[manifest.generation];
    const isTrue = manifest.generation === 0 || JSON.stringify(truth?.manifest) === JSON.stringify(manifest);
    this.#insist(isTrue, `Generation ${manifest.generation} has changed, to ${JSON.stringify(manifest)}.`);
  }

  /** A searcher may not have heard that an index was made again, so its answer may be the old one's. */
  answered(name: string, generation: number, minSequence: number, documents: string): void {
    const gives = ({ generations: { [generation]: truth } }: History) =>
      truth?.state.documents === documents && (truth.manifest?.watermark ?? 0) >= minSequence;
    this.#insist(this.#named(name).some(gives), `A search at generation ${generation} wrongly gave: ${documents}`);
    this.world.count('searches answered');
  }

  #catalogued(entries: IndexEntry[]): void {
    for (const entry of entries) {
      const history = this.histories.get(entry.uid) ?? {
        entry,
        batches: [],
        generations: [{ state: expectedState([]) }],
      };
      this.#insist(history.deletedAt === undefined, `The deleted index ${entry.uid} has returned.`);
      this.histories.set(entry.uid, Object.assign(history, { entry }));
    }
    for (const { uid } of this.alive().filter(({ uid }) => !entries.some((entry) => entry.uid === uid))) {
      this.histories.get(uid)!.deletedAt = this.world.time;
      this.world.count('indexes deleted');
    }
  }

  #committed(history: History, manifest: Manifest): void {
    const { generation } = manifest;
    const { batches, generations, entry } = history;
    const before = generations.at(-1)!.manifest;
    this.#insist(generation === generations.length, `There is a gap before generation ${generation}.`);
    const isUndone = (_, place: number) => before && isApplied(before, place + 1) && !isApplied(manifest, place + 1);
    this.#insist(!batches.some(isUndone), `Generation ${generation} takes back a batch.`);
    const missing = filesOf(manifest).find((name) => !this.contents.has(`indexes/${entry.uid}/segments/${name}`));
    if (missing) return this.world.fail(`Generation ${generation} holds ${missing}, which was collected.`);

    const state = expectedState(
      batches.flatMap(({ entries }, place) => (isApplied(manifest, place + 1) ? entries.flat() : [])),
    );
    const { unreadable, ...found } = this.#stored.of(entry.uid, manifest);
    for (const part of ['documents', 'notes'] as const) {
      const difference = `are\n  ${found[part]}\nand the log makes them\n  ${state[part]}`;
      this.#insist(found[part] === state[part], `The ${part} of generation ${generation} ${difference}`);
    }
    for (const value of unreadable) this.#noteFile('unreadable', value);
    generations.push({ manifest, state });
    if (manifest.applied.length > 0) this.world.count('commits: out of order');
    const isMerge = before?.watermark === manifest.watermark && `${before.applied}` === `${manifest.applied}`;
    this.world.count(
      isMerge && `${filesOf(before)}` !== `${filesOf(manifest)}` ? 'commits: merges' : 'commits: others',
    );
  }

  #noteFile(how: 'acknowledged' | 'unreadable', value: number): void {
    const { acknowledged, unreadable } = this.#files;
    this.#files[how].add(value);
    this.#insist(!acknowledged.has(value) || !unreadable.has(value), `The blob of the file ${value} was collected.`);
  }

  #named(name: string): History[] {
    return [...this.histories.values()].filter(({ entry }) => entry.name === name);
  }

  #insist(holds: boolean, otherwise: string): void {
    if (!holds) this.world.fail(otherwise);
  }
}
