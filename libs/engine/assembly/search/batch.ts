// A batch is an array of ascending docs, followed at a fixed distance by an array of their scores. Clauses score in
// 32-bit floats, as Lucene's do. Sums are doubles, so they do not depend on the order in which clauses are added.
import { intAt, setInt } from '../byte-list';
import { allocate } from '../memory';

/** The most docs that one step of a search covers. */
export const WINDOW: i32 = 65536;
export const BATCH_SCORES: i32 = (WINDOW + 16) * 4;
export const BATCH_BYTES: i32 = BATCH_SCORES * 3;

// What a clause does to a batch of candidates.
/** Keeps those that it matches, and adds its score. */
export const REQUIRE: i32 = 0;
/** Keeps all, and adds its score to those that it matches. */
export const PREFER: i32 = 1;
/** Keeps those that it does not match. */
export const EXCLUDE: i32 = 2;

/** The candidates that a clause matched: their places in the batch, and the clause's scores for them. */
export const MATCHES = allocate(BATCH_BYTES);

export function scoreAt(batch: usize, index: i32): f64 {
  return load<f64>(batch + ((<usize>index) << 3), BATCH_SCORES);
}

export function setScore(batch: usize, index: i32, score: f64): void {
  store<f64>(batch + ((<usize>index) << 3), score, BATCH_SCORES);
}

export function setEntry(batch: usize, index: i32, doc: i32, score: f64): void {
  setInt(batch, index, doc);
  setScore(batch, index, score);
}

/** Changes the batch by the first `count` of `MATCHES`, then drops what does not score above `floor`. Gives its size. */
export function applyMatches(role: i32, batch: usize, size: i32, count: i32, floor: f64): i32 {
  const matches = MATCHES;
  if (role === REQUIRE) {
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const place = intAt(matches, i);
      const score = scoreAt(batch, place) + scoreAt(matches, i);
      setEntry(batch, kept, intAt(batch, place), score);
      kept += <i32>(score > floor);
    }
    return kept;
  }

  // Scores are never negative, so a negative one can mark a candidate to drop.
  for (let i = 0; i < count; i++) {
    const place = intAt(matches, i);
    setScore(batch, place, role === PREFER ? scoreAt(batch, place) + scoreAt(matches, i) : -Infinity);
  }
  return floor < 0 && (role === PREFER || count === 0) ? size : keepAbove(batch, size, floor);
}

function keepAbove(batch: usize, size: i32, floor: f64): i32 {
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const score = scoreAt(batch, i);
    setEntry(batch, kept, intAt(batch, i), score);
    kept += <i32>(score > floor);
  }
  return kept;
}

export function setScores(batch: usize, size: i32, score: f64): void {
  const scores = f64x2.splat(score);
  for (let i = 0; i < size; i += 2) v128.store(batch + i * 8, scores, BATCH_SCORES);
}

/** Copies the docs, with scores of zero. */
export function copyDocs(from: usize, size: i32, to: usize): void {
  for (let i = 0; i < size; i += 4) v128.store(to + i * 4, v128.load(from + i * 4));
  setScores(to, size, 0);
}

/** Like `applyMatches`, where the matches are a batch of their own, whose docs are all among the candidates. */
export function applyBatch(role: i32, batch: usize, size: i32, matched: usize, count: i32, floor: f64): i32 {
  for (let place = 0, i = 0; i < count; place++) {
    setEntry(MATCHES, i, place, scoreAt(matched, i));
    i += <i32>(intAt(batch, place) === intAt(matched, i));
  }
  return applyMatches(role, batch, size, count, floor);
}

export function addToScores(batch: usize, size: i32, score: f64): void {
  for (let i = 0; i < size; i++) setScore(batch, i, scoreAt(batch, i) + score);
}
