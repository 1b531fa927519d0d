// Sums one facet over several sources, exactly, without hearing all their labels unless it has to. A source is a
// segment or a whole part of an index, and answers the same requests as a user's. The merge is a generator, so that it
// serves both: it yields a question, or none, for each source, and is given their answers.
import { compareValues } from '../sort/field-value.js';
import type { FieldValue } from '../sort/sort.js';
import { DEFAULT_LABELS, isRangeFacet } from './facet-request.js';
import type { FacetCount, FacetRequest, FacetResult, LabelFacetRequest } from './facet.js';

/** The part of a request that picks labels from those that were counted. */
export type LabelChoice = Pick<LabelFacetRequest, 'limit' | 'order' | 'after' | 'minCount' | 'labels' | 'countLabels'>;

export type Merge<Result> = Generator<(LabelChoice | undefined)[], Result, (FacetResult | undefined)[]>;

/** The most labels in one answer while all of them are gone through. */
const PAGE_LABELS = 8192;

const byLabel = (a: FacetCount, b: FacetCount): number => compareValues(a.value, b.value);
const byCount = (a: FacetCount, b: FacetCount): number => b.count - a.count || byLabel(a, b);
const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The first question for every source. Asking for more labels than are wanted usually settles the matter. */
export function openingChoice({ labels, order, after, limit = DEFAULT_LABELS }: LabelChoice): LabelChoice {
  if (labels) return { labels };
  return order === 'label' ? { order, after, limit } : { limit: 2 * limit + 10 };
}

/** `opening` has each source's answer to `openingChoice`, or to the request itself if it has ranges. */
export function* mergeFacet(request: FacetRequest, opening: readonly FacetResult[]): Merge<FacetResult> {
  const total = sum(opening.map((result) => result.total));
  const sumOf = (value: FieldValue, i: number): FacetCount => ({
    value,
    count: sum(opening.map((result) => result.counts[i].count)),
  });
  if (isRangeFacet(request)) return { counts: request.ranges.map(({ label }, i) => sumOf(label, i)), total };

  const lists = opening.map((result) => result.counts);
  const sources = opening.map((result) => result.total > 0);
  let counts;
  if (request.labels) counts = request.labels.map(sumOf);
  else if (request.order === 'label') counts = yield* firstLabels(request, lists, sources);
  else counts = yield* commonestLabels(request, lists);
  if (!request.countLabels) return { counts, total };

  let labelCount = 0;
  yield* eachPage(sources, 1, undefined, (page) => void (labelCount += page.length));
  return { counts, total, labelCount };
}

function* firstLabels(choice: LabelChoice, lists: FacetCount[][], sources: boolean[]): Merge<FacetCount[]> {
  const { limit = DEFAULT_LABELS, minCount = 1, after } = choice;
  // One of the first labels of all is among the first of every source that has it.
  if (minCount === 1) return addUp(lists).sort(byLabel).slice(0, limit);
  const found: FacetCount[] = [];
  yield* eachPage(sources, minCount, after, (page) => {
    // A page can hold more labels than a call takes arguments.
    for (const label of page) found.push(label);
    return found.length < limit;
  });
  return found.slice(0, limit);
}

function* commonestLabels(choice: LabelChoice, lists: FacetCount[][]): Merge<FacetCount[]> {
  const { limit = DEFAULT_LABELS, minCount = 1 } = choice;
  if (limit === 0) return [];
  const isCutShort = lists.map((list) => list.length === openingChoice(choice).limit);
  const heard = yield* completeCounts(lists, isCutShort);
  const pick = (counts: FacetCount[]): FacetCount[] =>
    counts
      .filter(({ count }) => count >= minCount)
      .sort(byCount)
      .slice(0, limit);
  let best = pick(heard);

  // A label that no source named is, in each, no commoner than the last one named, and after it if as common.
  const lasts = lists.filter((_, i) => isCutShort[i]).map((list) => list[list.length - 1]);
  const most = sum(lasts.map(({ count }) => count));
  const worst = best.at(limit - 1);
  const needed = worst?.count ?? minCount;
  if (most < needed || (worst && most === needed && lasts.some((last) => byLabel(worst, last) <= 0))) return best;

  const known = new Set(heard.map(({ value }) => value));
  yield* eachPage(isCutShort, needed, undefined, (page) => {
    const bottom = best.at(limit - 1);
    best = pick([
      ...best,
      ...page.filter((label) => (!bottom || byCount(label, bottom) < 0) && !known.has(label.value)),
    ]);
  });
  return best;
}

/**
 * Goes through the labels that the chosen sources together have at least `minCount` of, in order, until `visit` gives
 * false. One of the sources must have its share of that count, so rarer labels are never sent.
 */
function* eachPage(
  chosen: readonly boolean[],
  minCount: number,
  after: FieldValue | undefined,
  visit: (page: FacetCount[]) => boolean | void,
): Merge<void> {
  const share = Math.ceil(minCount / chosen.filter(Boolean).length);
  const streams = chosen.map((hasMore) => ({ hasMore, after, waiting: [] as FacetCount[] }));
  while (streams.some(({ hasMore, waiting }) => hasMore || waiting.length > 0)) {
    const answers = yield streams.map(({ hasMore, after, waiting }) =>
      hasMore && waiting.length === 0 ? { order: 'label', after, minCount: share, limit: PAGE_LABELS } : undefined,
    );
    answers.forEach((answer, i) => {
      if (!answer) return;
      const { counts } = answer;
      streams[i] = { hasMore: counts.length === PAGE_LABELS, after: counts.at(-1)?.value, waiting: [...counts] };
    });

    // Every source has been heard up to here.
    const frontier = streams
      .flatMap((stream) => (stream.hasMore ? [stream.after!] : []))
      .sort(compareValues)
      .at(0);
    const lists = streams.map(({ waiting }) => {
      const later = frontier === undefined ? -1 : waiting.findIndex(({ value }) => compareValues(value, frontier) > 0);
      return waiting.splice(0, later < 0 ? waiting.length : later);
    });
    const counts = share > 1 ? yield* completeCounts(lists, chosen) : addUp(lists);
    if (visit(counts.filter(({ count }) => count >= minCount).sort(byLabel)) === false) return;
  }
}

/** Sums the lists, after asking each source that may hold more about the labels that only others named. */
function* completeCounts(lists: FacetCount[][], mayHoldMore: readonly boolean[]): Merge<FacetCount[]> {
  const named = addUp(lists);
  const questions = lists.map((list, i) => {
    if (!mayHoldMore[i] || list.length === named.length) return undefined;
    const own = new Set(list.map(({ value }) => value));
    return { labels: named.map(({ value }) => value).filter((value) => !own.has(value)) };
  });
  if (!questions.some(Boolean)) return named;
  const answers = yield questions;
  return addUp([named, ...answers.map((answer) => answer?.counts ?? [])]);
}

function addUp(lists: readonly (readonly FacetCount[])[]): FacetCount[] {
  const sums = new Map<FieldValue, number>();
  for (const list of lists) for (const { value, count } of list) sums.set(value, (sums.get(value) ?? 0) + count);
  return Array.from(sums, ([value, count]) => ({ value, count }));
}
