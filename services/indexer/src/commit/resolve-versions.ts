import { Deletions, resolveDeletes, type DeleteOperation } from '@skerry/engine/internal';
import { LEDGER, shardOf } from '@skerry/store';
import { withLeaves, type LocalSegment, type ShardLeaf } from '../threads/local-segment.js';

export interface ResolveTask {
  readonly shards: number;
  readonly live: readonly LocalSegment[];
  readonly added: readonly LocalSegment[];
  readonly deletes: readonly DeleteOperation[];
  /** Deletes that `live` has had already. */
  readonly remembered: readonly DeleteOperation[];
}

type Changed = Map<ShardLeaf, Deletions>;

/** For each live and then each added segment, all its deletions, encoded, or undefined if they did not change. */
export function resolveVersions(task: ResolveTask): (Uint8Array | undefined)[] {
  return withLeaves([...task.live, ...task.added], (leaves) => {
    const live = leaves.slice(0, task.live.length);
    const added = leaves.slice(task.live.length);
    const changed: Changed = new Map();
    for (const shard of new Set(leaves.map((leaf) => leaf.shard))) {
      const holds = ({ id }: DeleteOperation): boolean => shard === LEDGER || shardOf(id, task.shards) === shard;
      const own = {
        live: live.filter((leaf) => leaf.shard === shard),
        added: added.filter((leaf) => leaf.shard === shard),
      };
      const resolved = resolveDeletes({
        ...own,
        deletes: task.deletes.filter(holds),
        remembered: task.remembered.filter(holds),
      });
      for (const side of ['live', 'added'] as const) {
        resolved[side].forEach((deletions, place) => deletions && changed.set(own[side][place]!, deletions));
      }
    }
    for (const leaf of added) {
      // Pairs of added segments are met once, from the ledger's side.
      const others = (leaf.shard === LEDGER ? leaves : live).filter(
        (other) => (other.shard === LEDGER) !== (leaf.shard === LEDGER),
      );
      if (others.length > 0) resolveAcrossLedger(leaf, others, task.shards, changed);
    }
    return leaves.map((leaf) => changed.get(leaf)?.encode());
  });
}

/**
 * A document and a note with one version belong together, and either one ends an older one of the other kind: a good
 * document ends a failure, and a failure ends the document that it was to replace.
 */
function resolveAcrossLedger(leaf: ShardLeaf, others: readonly ShardLeaf[], shards: number, changed: Changed): void {
  for (const [id, doc] of leaf.segment.ids()) {
    const shard = shardOf(id, shards);
    for (const other of others) {
      if (other.shard !== LEDGER && other.shard !== shard) continue;
      for (const otherDoc of other.segment.findId(id)) {
        const lead = leaf.segment.versionOf(doc) - other.segment.versionOf(otherDoc);
        if (lead > 0) remove(other, otherDoc, changed);
        if (lead < 0) remove(leaf, doc, changed);
      }
    }
  }
}

function remove(leaf: ShardLeaf, doc: number, changed: Changed): void {
  if (leaf.deletions?.has(doc)) return;
  const deletions = changed.get(leaf) ?? leaf.deletions?.clone() ?? new Deletions(leaf.segment.maxDoc);
  deletions.add(doc);
  changed.set(leaf, deletions);
}
