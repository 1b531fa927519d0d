// A program is a list of steps, each with a register that holds its result for a run of docs. A step's operands are
// earlier steps, and the last step gives the value. Choosing the operation once for each run leaves tight loops.
import { intAt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, ColumnBlock } from '../codec/column';
import { metersToNearest } from '../geo/sphere';
import { scoreAt, setEntry } from '../search/batch';
import { calculate, isTrue, kilometersBetween, Operation } from './operations';

/** Short enough that the registers of a usual expression stay in the processor's first cache. */
const RUN_DOCS = 128;
export const REGISTER_BYTES: i32 = RUN_DOCS * 8;

@unmanaged
class Step {
  constant: f64;
  operation: Operation;
  /** 0 if the segment lacks the field. */
  column: usize;
  a: i32;
  b: i32;
  c: i32;
  d: i32;

  @inline static at(program: usize, index: i32): Step {
    return changetype<Step>(program + index * offsetof<Step>());
  }
}

export const STEP_BYTES: i32 = offsetof<Step>();

export function setStep(program: usize, index: i32, operation: Operation, constant: f64, column: usize): void {
  const step = Step.at(program, index);
  step.operation = operation;
  step.constant = constant;
  step.column = column;
}

export function setOperands(program: usize, index: i32, a: i32, b: i32, c: i32, d: i32): void {
  const step = Step.at(program, index);
  step.a = a;
  step.b = b;
  step.c = c;
  step.d = d;
}

/** Writes a value for each doc of the batch. `out` may be the batch's scores. */
export function runProgram(program: usize, steps: i32, registers: usize, batch: usize, size: i32, out: usize): void {
  for (let from = 0; from < size; from += RUN_DOCS) {
    const count = min(RUN_DOCS, size - from);
    for (let index = 0; index < steps; index++) {
      const step = Step.at(program, index);
      if (from > 0 && step.operation === Operation.constant) continue;
      runStep(step, registers, registers + index * REGISTER_BYTES, batch, from, count);
    }
    memory.copy(out + from * 8, registers + (steps - 1) * REGISTER_BYTES, count * 8);
  }
}

function at(register: usize, index: i32): f64 {
  return load<f64>(register + (index << 3));
}

function put(register: usize, index: i32, value: f64): void {
  store<f64>(register + (index << 3), value);
}

function runStep(step: Step, registers: usize, out: usize, batch: usize, from: i32, count: i32): void {
  const a = registers + step.a * REGISTER_BYTES;
  const b = registers + step.b * REGISTER_BYTES;
  const c = registers + step.c * REGISTER_BYTES;
  const d = registers + step.d * REGISTER_BYTES;
  const docs = batch + from * 4;
  const operation = step.operation;
  const column = step.column;
  switch (operation) {
    case Operation.constant:
      for (let i = 0; i < count; i++) put(out, i, step.constant);
      break;
    case Operation.score:
      for (let i = 0; i < count; i++) put(out, i, f32(scoreAt(batch, from + i)));
      break;
    case Operation.integerField:
    case Operation.doubleField:
      readColumn(column, operation === Operation.doubleField, docs, count, out);
      break;
    case Operation.distance:
      for (let i = 0; i < count; i++) put(out, i, distanceOf(column, intAt(docs, i), at(a, i), at(b, i)));
      break;
    case Operation.choose:
      for (let i = 0; i < count; i++) put(out, i, select<f64>(at(b, i), at(c, i), isTrue(at(a, i))));
      break;
    case Operation.haversin:
      for (let i = 0; i < count; i++) put(out, i, kilometersBetween(at(a, i), at(b, i), at(c, i), at(d, i)));
      break;
    case Operation.add:
      for (let i = 0; i < count * 8; i += 16) v128.store(out + i, f64x2.add(v128.load(a + i), v128.load(b + i)));
      break;
    case Operation.subtract:
      for (let i = 0; i < count * 8; i += 16) v128.store(out + i, f64x2.sub(v128.load(a + i), v128.load(b + i)));
      break;
    case Operation.multiply:
      for (let i = 0; i < count * 8; i += 16) v128.store(out + i, f64x2.mul(v128.load(a + i), v128.load(b + i)));
      break;
    case Operation.divide:
      for (let i = 0; i < count * 8; i += 16) v128.store(out + i, f64x2.div(v128.load(a + i), v128.load(b + i)));
      break;
    default:
      for (let i = 0; i < count; i++) put(out, i, calculate(operation, at(a, i), at(b, i)));
  }
}

function distanceOf(column: usize, doc: i32, lat: f64, lon: f64): f64 {
  if (!(abs(lat) <= 90 && abs(lon) <= 180)) return NaN;
  return column ? metersToNearest(column, doc, lat, lon) : Infinity;
}

/** Reads each doc's first value, which is its least, or 0. */
function readColumn(column: usize, isDouble: bool, docs: usize, count: i32, out: usize): void {
  if (!column) return memory.fill(out, 0, count * 8);
  for (let i = 0; i < count; i++) {
    const doc = intAt(docs, i);
    const block = ColumnBlock.of(column, doc);
    const place = doc & (COLUMN_BLOCK_DOCS - 1);
    const start = block.startOf(column, place);
    const value = start < block.startOf(column, place + 1) ? block.valueAt(column, start) : 0;
    put(out, i, isDouble ? reinterpret<f64>(value ^ ((value >> 63) >>> 1)) : f64(value));
  }
}

/** Keeps the docs whose score, which may be any number here, is from `lowest` to `highest`. Gives the new size. */
export function keepScoresBetween(batch: usize, size: i32, lowest: f64, highest: f64): i32 {
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const value = scoreAt(batch, i);
    setEntry(batch, kept, intAt(batch, i), value);
    kept += i32(value >= lowest) & i32(value <= highest);
  }
  return kept;
}

/** Makes scores of any numbers: multiplied by `boost`, finite in 32 bits, and 0 if negative or NaN. */
export function boostScores(batch: usize, size: i32, boost: f64): void {
  for (let i = 0; i < size; i++) {
    const value = scoreAt(batch, i) * boost;
    setEntry(batch, i, intAt(batch, i), value > 0 ? f32(min<f64>(value, f32.MAX_VALUE)) : 0);
  }
}
