import { compareCodePoints } from '../codec/term-order.js';
import { Expressions } from '../expression/expression.js';
import type { LeafValues } from '../expression/leaf-values.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { columnTexts } from '../search/column-texts.js';
import { eachBatch } from '../search/each-batch.js';
import { docAt } from '../search/scorers/scorer.js';
import { BooleanWeight, DisjunctionMaxWeight } from '../search/weights/compound-weights.js';
import { ExistsWeight, TermSetWeight } from '../search/weights/set-weights.js';
import type { Weight } from '../search/weights/weight.js';
import { startLeaf } from '../search/workspace.js';
import { heaviestFirst } from './heaviest-first.js';
import { marked } from './marks.js';
import { DEFAULT_LIMIT } from './request.js';
import type { SuggestedField } from './suggested-field.js';
import type { SuggestionSource, Suggestion, ValuesRequest } from './suggestion.js';
import { valueMatcher, type ValueMatcher } from './value-matchers.js';

const BATCH_SCORES = kernels.BATCH_SCORES.value;

export const inIndexOrder = (a: SuggestionSource, b: SuggestionSource): number => a.place - b.place || a.doc - b.doc;

const byRank = (a: Suggestion, b: Suggestion): number =>
  Number(a.inexact ?? false) - Number(b.inexact ?? false) ||
  b.weight - a.weight ||
  inIndexOrder(a.source!, b.source!) ||
  compareCodePoints(a.text, b.text);

/** Keeps the best suggestion for each text, and the `limit` best of those. */
export function bestValues(suggestions: readonly Suggestion[], limit: number): Suggestion[] {
  const seen = new Set<string>();
  return suggestions
    .toSorted(byRank)
    .filter(({ text }) => !seen.has(text) && seen.add(text))
    .slice(0, limit);
}

export function completeValues(field: SuggestedField, request: ValuesRequest): Suggestion[] {
  const { match, exactFirst = true, limit = DEFAULT_LIMIT } = request;
  if (match !== 'fuzzy' || !exactFirst) return heaviestValues(field, request);
  const exact = heaviestValues(field, { ...request, match: 'prefix' });
  if (exact.length === limit) return exact;
  const inexact = heaviestValues(field, request).map((suggestion) => ({ ...suggestion, inexact: true }));
  return bestValues([...exact, ...inexact], limit);
}

/** Reads the values of each batch's heaviest documents, until no other can be among the best. */
function heaviestValues(field: SuggestedField, request: ValuesRequest): Suggestion[] {
  const { context, schema } = field;
  const { limit = DEFAULT_LIMIT, weight: expression = '0', virtualFields } = request;
  const source = new Expressions(schema, virtualFields).compileUnscored(expression);
  const matcher = valueMatcher(field, request);
  if (!matcher) return [];
  const candidates = candidatesOf(field, matcher, request);

  let best: Suggestion[] = [];
  for (const [index, { segment }] of context.leaves.entries()) {
    startLeaf();
    const scorer = candidates.scorer({ segment, index });
    if (!scorer) continue;
    const weigher = source.forSegment(segment);
    const valuesOf = field.analyzer
      ? (doc: number) => field.storedValues(segment, doc)
      : columnTexts(segment, field.name);

    eachBatch(scorer, context, { segment, index }, (batch, size) => {
      const weights = weigh(weigher, batch, size);
      const found = new Map<string, Suggestion>();
      // Earlier batches win ties, so only a heavier document can push one of theirs out.
      for (const at of heaviestFirst(weights, best[limit - 1]?.weight)) {
        if (found.size >= limit) break;
        context.checkDeadline();
        const doc = docAt(batch, at);
        for (const value of valuesOf(doc)) {
          const marks = found.has(value) ? undefined : matcher.marksIn(value);
          if (marks)
            found.set(value, { ...marked(value, marks), weight: weights[at], source: field.sourceOf(index, doc) });
        }
      }
      best = bestValues([...best, ...found.values()], limit);
    });
  }
  return best;
}

/** Weights are finite, so that they have an order and survive JSON. */
function weigh(values: LeafValues, batch: number, size: number): Float64Array {
  values.fill(batch, size, batch + BATCH_SCORES);
  const start = (batch + BATCH_SCORES) >> 3;
  const weights = heap.f64.slice(start, start + size);
  for (let i = 0; i < size; i++) weights[i] = Math.max(-Number.MAX_VALUE, Math.min(weights[i] || 0, Number.MAX_VALUE));
  return weights;
}

function candidatesOf(field: SuggestedField, { groups }: ValueMatcher, { filter }: ValuesRequest): Weight {
  const { name, context } = field;
  const must: Weight[] = groups.map(
    (group) =>
      new DisjunctionMaxWeight(
        group.map((automaton) => new TermSetWeight(0, name, { automaton }, context)),
        0,
      ),
  );
  if (must.length === 0) must.push(new ExistsWeight(0, name));
  const allowed = field.filterWeight(filter);
  return new BooleanWeight({ must, filter: allowed ? [allowed] : [], should: [], mustNot: [], minimumShouldMatch: 0 });
}
