import type { Random } from '../../testing/random.js';

export interface RandomExpression {
  readonly text: string;
  readonly valueFor: (variables: Record<string, number>) => number;
}

const bits = (operate: (a: bigint, b: bigint) => bigint) => (a: number, b: number) =>
  Number(BigInt.asIntN(64, operate(toLong(a), toLong(b))));

function toLong(value: number): bigint {
  if (Math.abs(value) >= 2 ** 63) return value > 0 ? 2n ** 63n - 1n : -(2n ** 63n);
  return BigInt(Math.trunc(value || 0));
}

/** Only operations that every correct implementation rounds alike, so that results can be compared exactly. */
const OPERATORS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '&': bits((a, b) => a & b),
  '|': bits((a, b) => a | b),
  '^': bits((a, b) => a ^ b),
};
const FUNCTIONS = ['abs', 'ceil', 'floor', 'sqrt', 'min', 'max'] as const;

export function randomExpression(random: Random, names: readonly string[], depth = 3): RandomExpression {
  if (depth === 0 || random.chance(0.15)) {
    const name = random.pick(names);
    const constant = random.integer(0, 40) / 4;
    if (random.chance(0.3)) return { text: String(constant), valueFor: () => constant };
    return { text: name, valueFor: (variables) => variables[name] };
  }
  const [a, b, c] = random.list(3, 3, () => randomExpression(random, names, depth - 1));
  if (random.chance(0.15)) {
    return {
      text: `(${a.text} > 2 ? ${b.text} : -${c.text})`,
      valueFor: (variables) => (a.valueFor(variables) > 2 ? b.valueFor(variables) : -c.valueFor(variables)),
    };
  }
  if (random.chance(0.25)) {
    const name = random.pick(FUNCTIONS);
    const operands = name.startsWith('m') ? [a, b] : [a];
    const calculate: (...values: number[]) => number = Math[name];
    return {
      text: `${name}(${operands.map(({ text }) => text).join(', ')})`,
      valueFor: (variables) => calculate(...operands.map((operand) => operand.valueFor(variables))),
    };
  }
  const operator = random.pick([...Object.keys(OPERATORS), '+', '+', '-', '*', '*', '/']);
  return {
    text: `(${a.text} ${operator} ${b.text})`,
    valueFor: (variables) => OPERATORS[operator](a.valueFor(variables), b.valueFor(variables)),
  };
}
