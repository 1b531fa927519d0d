import type { TermInfo } from '../../codec/term-block.js';
import type { TermDictionary } from '../../codec/term-dictionary.js';
import { CURSOR_BYTES } from '../../codec/term-scan.js';
import { EngineError } from '../../errors.js';
import { showValue } from '../../schema/json-text.js';
import { positionsOf } from '../../segment/postings.js';
import { TermScorer } from '../scorers/term-scorer.js';
import type { LeafContext, LocatedTerm, SearchContext } from '../search-context.js';
import { allocateForLeaf } from '../workspace.js';
import { constantScore, type Bm25 } from './bm25.js';

/** Gives a scorer for the term's docs, which without `bm25` score zero. */
export function openDocs(term: LocatedTerm, leaf: LeafContext, bm25?: Bm25): TermScorer | undefined {
  return term.infos[leaf.index] && open(term, leaf, false, bm25?.forSegment(leaf.segment) ?? constantScore(0));
}

/** Fails whether or not any doc has the term, so that the mistake does not hide until one does. */
export function locateWithPositions(context: SearchContext, field: string, text: string): LocatedTerm {
  const term = context.locate(field, text);
  const lacksPositions =
    context.schema?.field(field)?.positions === false ||
    context.leaves.some(({ segment }) => segment.field(term.field)?.entry.terms?.positions === false);
  if (!lacksPositions) return term;
  const problem = 'has no positions, so it cannot be searched for phrases, spans or payloads';
  throw new EngineError('invalid-query', `The text field ${showValue(field)} ${problem}.`);
}

/** Gives a scorer of zeros whose cursor can also read positions. A keyword has none, so it gives nothing. */
export function openPositions(term: LocatedTerm, leaf: LeafContext): TermScorer | undefined {
  const hasPositions = term.infos[leaf.index] && leaf.segment.field(term.field)!.dictionary!.isText;
  return hasPositions ? open(term, leaf, true, constantScore(0)) : undefined;
}

function open(term: LocatedTerm, { segment, index }: LeafContext, withPositions: boolean, bm25: number): TermScorer {
  return openTerm(segment.field(term.field)!.dictionary!, term.infos[index]!, bm25, segment.maxDoc, withPositions);
}

export function openTerm(
  dictionary: TermDictionary,
  info: TermInfo,
  bm25: number,
  maxDoc: number,
  withPositions = false,
): TermScorer {
  const cursor = allocateForLeaf(CURSOR_BYTES);
  dictionary.openPinned(cursor, info, withPositions);
  return new TermScorer(cursor, bm25, info.docFreq, maxDoc);
}

/** For a scorer from `openPositions`. Empty if the doc lacks the term. */
export function positionsIn({ cursor }: TermScorer, doc: number): number[] {
  return positionsOf(cursor, doc);
}
