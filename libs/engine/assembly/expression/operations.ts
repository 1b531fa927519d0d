import { EARTH_RADIUS, RADIANS } from '../geo/sphere';

/** Named as in an expression, where they are functions. */
export enum Operation {
  constant,
  score,
  integerField,
  doubleField,
  distance,
  choose,
  haversin,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  less,
  lessOrEqual,
  greater,
  greaterOrEqual,
  equal,
  notEqual,
  and,
  or,
  bitAnd,
  bitOr,
  bitXor,
  shiftLeft,
  shiftRight,
  shiftRightUnsigned,
  negate,
  not,
  bitNot,
  abs,
  ceil,
  floor,
  sqrt,
  exp,
  ln,
  log10,
  logn,
  pow,
  min,
  max,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
}

/** Zero and NaN are false. */
export function isTrue(value: f64): bool {
  return abs(value) > 0;
}

/** Between two places in degrees, which may be any numbers. */
export function kilometersBetween(lat1: f64, lon1: f64, lat2: f64, lon2: f64): f64 {
  const north = Math.sin((lat2 - lat1) * RADIANS * 0.5);
  const east = Math.sin((lon2 - lon1) * RADIANS * 0.5);
  const haversine = north * north + Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * east * east;
  return (2 * EARTH_RADIUS * Math.asin(sqrt(max(0.0, min(haversine, 1.0))))) / 1000;
}

/** An operation on one or two numbers. Bits are those of 64-bit integers, as in Lucene. */
// prettier-ignore
export function calculate(operation: Operation, a: f64, b: f64): f64 {
  switch (operation) {
    case Operation.remainder: return a % b;
    case Operation.less: return f64(a < b);
    case Operation.lessOrEqual: return f64(a <= b);
    case Operation.greater: return f64(a > b);
    case Operation.greaterOrEqual: return f64(a >= b);
    case Operation.equal: return f64(a === b);
    case Operation.notEqual: return f64(a !== b);
    case Operation.and: return f64(isTrue(a) && isTrue(b));
    case Operation.or: return f64(isTrue(a) || isTrue(b));
    case Operation.bitAnd: return f64(i64(a) & i64(b));
    case Operation.bitOr: return f64(i64(a) | i64(b));
    case Operation.bitXor: return f64(i64(a) ^ i64(b));
    case Operation.shiftLeft: return f64(i64(a) << i64(i32(b)));
    case Operation.shiftRight: return f64(i64(a) >> i64(i32(b)));
    case Operation.shiftRightUnsigned: return f64(i64(a) >>> i64(i32(b)));
    case Operation.negate: return -a;
    case Operation.not: return f64(!isTrue(a));
    case Operation.bitNot: return f64(~i64(a));
    case Operation.abs: return abs(a);
    case Operation.ceil: return ceil(a);
    case Operation.floor: return floor(a);
    case Operation.sqrt: return sqrt(a);
    case Operation.exp: return Math.exp(a);
    case Operation.ln: return Math.log(a);
    case Operation.log10: return Math.log10(a);
    case Operation.logn: return Math.log(b) / Math.log(a);
    case Operation.pow: return Math.pow(a, b);
    case Operation.min: return min(a, b);
    case Operation.max: return max(a, b);
    case Operation.sin: return Math.sin(a);
    case Operation.cos: return Math.cos(a);
    case Operation.tan: return Math.tan(a);
    case Operation.asin: return Math.asin(a);
    case Operation.acos: return Math.acos(a);
    case Operation.atan: return Math.atan(a);
    case Operation.atan2: return Math.atan2(a, b);
    case Operation.sinh: return Math.sinh(a);
    case Operation.cosh: return Math.cosh(a);
    case Operation.tanh: return Math.tanh(a);
    case Operation.asinh: return Math.asinh(a);
    case Operation.acosh: return Math.acosh(a);
    case Operation.atanh: return Math.atanh(a);
    default: return unreachable();
  }
}
