import { deletedBits, dropDeleted } from '../search/each-batch.js';
import { NO_FLOOR, type Scorer } from '../search/scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search/search-context.js';
import { batches, WINDOW } from '../search/workspace.js';
import { BLOCK_DOCS, type LeafKey } from './leaf-keys.js';

/** With fewer matches than this in a block, starting a new window costs more than skipping the block saves. */
const WORTH_SKIPPING = 8;
/** How many matches the first window should hold. */
const FIRST_WINDOW_MATCHES = 64;
const WINDOW_BLOCKS = WINDOW / BLOCK_DOCS;

export interface Scan {
  readonly scorer: Scorer;
  readonly keys: readonly LeafKey[];
  /** The heap that the matches are for. */
  readonly top: number;
  /** Whether the docs must come in order. */
  readonly inOrder: boolean;
  /** Gives false if no later doc can be wanted. */
  readonly visit: (batch: number, size: number) => boolean;
}

/**
 * Hands over a leaf's live matches, less those that block bounds or score bounds show the heap cannot want, and says
 * whether that was all of them. It starts from the end that looks better, since the newest docs often sort first.
 */
export function scanCompetitive(scan: Scan, context: SearchContext, leaf: LeafContext): boolean {
  const { scorer, keys, top, visit } = scan;
  const [key] = keys;
  const { maxDoc } = leaf.segment;
  const blocks = Math.ceil(maxDoc / BLOCK_DOCS);
  const isBackward = !scan.inOrder && blocks > 1 && key.endsBetter?.(maxDoc);
  const startOf = (step: number): number => (isBackward ? blocks - 1 - step : step) * BLOCK_DOCS;
  const competes = (step: number): boolean => key.blockCompetes?.(top, startOf(step)) ?? true;
  const matchesPerBlock = Math.max(1, scorer.cost) / blocks;
  const splitsWindows = matchesPerBlock >= WORTH_SKIPPING;

  const deleted = deletedBits(context, leaf);
  const batch = batches.take();
  let sawAll = true;
  let span = Math.ceil(FIRST_WINDOW_MATCHES / matchesPerBlock);
  for (let step = 0, end; step < blocks; step = end) {
    end = step + 1;
    if (!competes(step)) {
      sawAll = false;
      continue;
    }
    context.checkDeadline();
    span = Math.min(span, WINDOW_BLOCKS);
    while (end < Math.min(step + span, blocks) && (!splitsWindows || competes(end))) end++;
    span *= 2;

    const from = startOf(isBackward ? end - 1 : step);
    const to = Math.min(from + (end - step) * BLOCK_DOCS, maxDoc);
    const floor = (context.canPrune ? key.floor?.(top, keys.length === 1) : undefined) ?? NO_FLOOR;
    const size = dropDeleted(deleted, batch, scorer.collect(from, to, floor, batch));
    const goesOn = size === 0 || visit(batch, size);
    sawAll &&= floor < 0 && (goesOn || end === blocks);
    if (!goesOn) break;
  }
  batches.giveBack();
  return sawAll;
}
