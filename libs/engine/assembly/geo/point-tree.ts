// A geo field's points, ordered so that those of any node of a k-d tree are together. The tree's shape follows from
// the number of points (see bounds.ts), and the coordinates are in the field's column, so a point costs 5 bytes or less:
//
//   header   i32 points, i32 leaves, 8 bytes of zero
//   bounds   for each node from 1: i32 south, north, west and east
//   docs     for each point, its i32 doc
import { intAt, setInt } from '../byte-list';
import { columnValue } from '../codec/column';
import { ColumnWriter } from '../inversion/column-writer';
import { setBit } from '../search/bit-set';
import { Bounds, CROSSES, firstItem, INSIDE, leafCount } from './bounds';
import { Shape } from './shape';
import { latitudeOf, longitudeOf } from './sphere';

const LEAF_POINTS = 64;
/** How many leaves one call tests point by point, so that the caller can look at the clock in between. */
const LEAVES_PER_CALL = 128;
/** An estimate looks inside a node only if it has more than this fraction of the points found so far. */
const ESTIMATE_PRECISION = 2;

@unmanaged
class PointTree {
  points: i32;
  leaves: i32;

  @inline bounds(node: i32): Bounds {
    return changetype<Bounds>(changetype<usize>(this) + node * offsetof<Bounds>());
  }

  @inline get docs(): usize {
    return changetype<usize>(this.bounds(this.leaves * 2));
  }
}

/** Gives the list that holds the tree. It reorders the writer's points, so the column must have been written. */
export function finishPointTree(pointer: usize): usize {
  const writer = ColumnWriter.at(pointer);
  const docs = writer.docs.data;
  const points = writer.values.data;
  const count = writer.docs.intCount;
  const leaves = leafCount(count, LEAF_POINTS);
  const nodeBytes = leaves * 2 * offsetof<Bounds>();
  writer.out.length = 0;
  memory.fill(writer.out.room(nodeBytes), 0, nodeBytes);
  writer.out.length = nodeBytes;

  const tree = changetype<PointTree>(writer.out.data);
  tree.points = count;
  tree.leaves = leaves;
  for (let node = 1; node < leaves * 2; node++) {
    const from = firstItem(node, 0, count);
    const to = firstItem(node, 1, count);
    const bounds = tree.bounds(node);
    measure(bounds, points, from, to);
    if (node >= leaves) continue;
    // A step of longitude is twice as many degrees as one of latitude.
    const isTall = u32(bounds.north - bounds.south) >> 1 > u32(bounds.east - bounds.west);
    partition(docs, points, isTall ? 4 : 0, from, to - 1, firstItem(node * 2, 1, count));
  }
  writer.out.append(docs, count * 4);
  return changetype<usize>(writer.out);
}

function measure(bounds: Bounds, points: usize, from: i32, to: i32): void {
  let least = i32x4.splat(i32.MAX_VALUE);
  let greatest = i32x4.splat(i32.MIN_VALUE);
  for (let i = from; i < to; i++) {
    const point = v128.load64_splat(points + i * 8);
    least = i32x4.min_s(least, point);
    greatest = i32x4.max_s(greatest, point);
  }
  bounds.south = latitudeOf(i64x2.extract_lane(least, 0));
  bounds.north = latitudeOf(i64x2.extract_lane(greatest, 0));
  bounds.west = longitudeOf(i64x2.extract_lane(least, 0));
  bounds.east = longitudeOf(i64x2.extract_lane(greatest, 0));
}

/** Quickselect by the coordinate at byte `axis` of each point: none before `middle` is greater than any from it on. */
function partition(docs: usize, points: usize, axis: i32, first: i32, last: i32, middle: i32): void {
  const keys = points + axis;
  // Pivots are pseudo-random, so that sorted points are not slow, but the same for the same points.
  for (let random: u32 = 1; first < last; random = random * 1664525 + 1013904223) {
    const pivot = intAt(keys, (first + i32((u64(random) * (last - first + 1)) >> 32)) * 2);
    let left = first;
    let right = last;
    while (left <= right) {
      while (intAt(keys, left * 2) < pivot) left++;
      while (intAt(keys, right * 2) > pivot) right--;
      if (left <= right) swap(docs, points, left++, right--);
    }
    if (middle <= right) last = right;
    else if (middle >= left) first = left;
    else return;
  }
}

function swap(docs: usize, points: usize, a: i32, b: i32): void {
  const doc = intAt(docs, a);
  setInt(docs, a, intAt(docs, b));
  setInt(docs, b, doc);
  const point = load<i64>(points + a * 8);
  store<i64>(points + a * 8, load<i64>(points + b * 8));
  store<i64>(points + b * 8, point);
}

/** The node that a depth-first walk comes to after this one and all below it. That is 1 after the last. */
function nodeAfter(node: i32): i32 {
  return (node + 1) >> ctz(node + 1);
}

/** Sets the bits of docs with a point in the shape, from `node` on. Gives the node to go on from, or 0 at the end. */
export function markPoints(pointer: usize, node: i32, shapePointer: usize, column: usize, bits: usize): i32 {
  const tree = changetype<PointTree>(pointer);
  const shape = changetype<Shape>(shapePointer);
  const docs = tree.docs;
  for (let tested = 0; tested < LEAVES_PER_CALL;) {
    const relation = shape.relate(tree.bounds(node));
    if (relation === CROSSES && node < tree.leaves) {
      node *= 2;
      continue;
    }
    const from = firstItem(node, 0, tree.points);
    const to = firstItem(node, 1, tree.points);
    if (relation === INSIDE) {
      for (let i = from; i < to; i++) setBit(bits, intAt(docs, i));
    } else if (relation === CROSSES) {
      markMatching(shape, column, docs + from * 4, to - from, bits);
      tested++;
    }
    node = nodeAfter(node);
    if (node === 1) return 0;
  }
  return node;
}

const FIRST_POINTS = memory.data(LEAF_POINTS * 8);

/** A leaf's docs are all over the column. With no branch between the reads, their cache misses overlap. */
function markMatching(shape: Shape, column: usize, docs: usize, count: i32, bits: usize): void {
  for (let i = 0; i < count; i++) store<i64>(FIRST_POINTS + i * 8, columnValue(column, intAt(docs, i), 0));
  for (let i = 0; i < count; i++) {
    const doc = intAt(docs, i);
    if (shape.contains(load<i64>(FIRST_POINTS + i * 8)) || shape.matches(column, doc, 1)) setBit(bits, doc);
  }
}

/** About how many points are in the shape. */
export function estimatePoints(pointer: usize, shapePointer: usize): i32 {
  const tree = changetype<PointTree>(pointer);
  const shape = changetype<Shape>(shapePointer);
  let estimate = 0;
  let node = 1;
  while (true) {
    const relation = shape.relate(tree.bounds(node));
    const points = tree.points >> (31 - clz(node));
    if (relation === CROSSES && node < tree.leaves && points > estimate / ESTIMATE_PRECISION) {
      node *= 2;
      continue;
    }
    estimate += i32((i64(points) * relation) / INSIDE);
    node = nodeAfter(node);
    if (node === 1) return estimate;
  }
}
