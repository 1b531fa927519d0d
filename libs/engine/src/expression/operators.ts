import type { OperationName } from './program.js';

const table = (entries: Record<string, OperationName>) => new Map(Object.entries(entries));

export const UNARY_OPERATORS = table({ '-': 'negate', '!': 'not', '~': 'bitNot' });

export const BINARY_OPERATORS = table({
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '%': 'remainder',
  '<': 'less',
  '<=': 'lessOrEqual',
  '>': 'greater',
  '>=': 'greaterOrEqual',
  '==': 'equal',
  '!=': 'notEqual',
  '&&': 'and',
  '||': 'or',
  '&': 'bitAnd',
  '|': 'bitOr',
  '^': 'bitXor',
  '<<': 'shiftLeft',
  '>>': 'shiftRight',
  '>>>': 'shiftRightUnsigned',
});

const taking = (count: number, ...names: OperationName[]) => names.map((name) => [name, count] as const);

/** How many arguments each function takes. */
export const FUNCTIONS = new Map<string, number>([
  ...taking(1, 'abs', 'ceil', 'floor', 'sqrt', 'exp', 'ln', 'log10'),
  ...taking(2, 'logn', 'pow', 'min', 'max', 'atan2'),
  ...taking(1, 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'),
  ...taking(3, 'distance'),
  ...taking(4, 'haversin'),
]);
