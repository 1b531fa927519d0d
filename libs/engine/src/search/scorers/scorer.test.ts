import { expect, test } from 'vitest';
import { heap } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { buildLeaves } from '../../segment/testing/build-segment.js';
import { Oracle } from '../../testing/oracle.js';
import { randomDocuments } from '../../testing/random-documents.js';
import { RandomQueries } from '../../testing/random-queries.js';
import { Random, testSeed } from '../../testing/random.js';
import { SearchContext } from '../search-context.js';
import { createWeight } from '../weights/create-weight.js';
import { batches, giveBackWindowBits, startLeaf, takeWindowBits } from '../workspace.js';
import { docAt, EXCLUDE, NO_FLOOR, PREFER, REQUIRE, scoreAt } from './scorer.js';

const seed = testSeed();
const MAX_DOC = 2500;
/** What the candidates have scored before a scorer is applied to them. */
const EARLIER = 0.5;

const entriesOf = (batch, size) =>
  Array.from({ length: size }, (_, i) => ({ doc: docAt(batch, i), score: Math.fround(scoreAt(batch, i)) }));

/** Docs at or below the floor may be left out or scored too low, so only those clearly above it are compared. */
function expectAbove(floor, actual, expected, label) {
  const wanted = expected.filter(({ score }) => score > floor + 1e-3 * Math.abs(floor));
  const scores = new Map(actual.map(({ doc, score }) => [doc, score]));
  const truth = new Map(expected.map(({ doc, score }) => [doc, score]));
  const differs = (a, b) => !(Math.abs(a - b) <= 1e-6 * b);
  expect(
    wanted.filter(({ doc, score }) => differs(scores.get(doc), score)),
    label,
  ).toEqual([]);
  const wrong = ({ doc, score }) => !truth.has(doc) || (score > floor && differs(score, truth.get(doc)));
  expect(actual.filter(wrong), label).toEqual([]);
  expect([...scores.keys()], label).toEqual(actual.map(({ doc }) => doc).sort((a, b) => a - b));
}

test(`every scorer keeps the contract, in windows taken in any order, SEED=${seed}`, () => {
  const random = new Random(seed);
  const documents = randomDocuments(random, MAX_DOC);
  const leaves = buildLeaves(documents, [0]);
  const oracle = new Oracle(documents);
  const queries = new RandomQueries(random, documents);

  for (let round = 0; round < 200; round++) {
    const query = queries.next();
    const label = `round ${round}`;
    const matches = oracle.search(query).sort((a, b) => a.doc - b.doc);
    const scores = new Map(matches.map(({ doc, score }) => [doc, score]));
    startLeaf();
    const scorer = createWeight(query, new SearchContext({ leaves }), 1).scorer({
      segment: leaves[0].segment,
      index: 0,
    });
    if (!scorer) expect(matches, label).toEqual([]);
    if (!scorer) continue;
    const batch = batches.take();

    for (const role of [REQUIRE, PREFER, EXCLUDE]) {
      const from = random.integer(0, MAX_DOC - 1);
      const to = random.integer(from + 1, MAX_DOC);
      const inside = matches.filter(({ doc }) => doc >= from && doc < to);
      const floor = inside.length > 0 && random.chance(0.7) ? random.pick(inside).score : NO_FLOOR;
      expect(
        inside.filter(({ score }) => score > Math.fround(scorer.maxScore(from, to))),
        label,
      ).toEqual([]);
      expectAbove(floor, entriesOf(batch, scorer.collect(from, to, floor, batch)), inside, label);

      const share = random.pick([0.01, 0.5, 1]);
      const candidates = [...Array(to).keys()].filter((doc) => doc === from || (doc > from && random.chance(share)));
      heap.i32.set(candidates, batch >> 2);
      kernels.setScores(batch, candidates.length, EARLIER);
      const expected = candidates
        .filter((doc) => role === PREFER || scores.has(doc) === (role === REQUIRE))
        .map((doc) => ({ doc, score: EARLIER + (scores.get(doc) ?? 0) }));
      expectAbove(floor, entriesOf(batch, scorer.apply(role, batch, candidates.length, floor)), expected, label);

      const [start, end] = [from & ~127, (to + 127) & ~127];
      const bits = takeWindowBits(start, end);
      scorer.mark(start, end, bits);
      const marked = entriesOf(batch, kernels.collectBits(bits, start, end, 0, batch)).map(({ doc }) => doc);
      giveBackWindowBits();
      expect(marked, label).toEqual([...scores.keys()].filter((doc) => doc >= start && doc < end));
    }
    batches.giveBack();
  }
});
