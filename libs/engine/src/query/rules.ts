// The vocabulary in which each query type's keys are described.
import { EngineError } from '../errors.js';
import { isJsonObject, showValue } from '../schema/json-text.js';

export const MAX_INT = 2 ** 31 - 1;
export const SIDES = ['gt', 'gte', 'lt', 'lte'] as const;

export interface Rule {
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  readonly required?: boolean;
  readonly holdsQueries?: boolean;
}

export type Rules = Readonly<Record<string, Rule>>;

export const isInteger = (value: unknown, min: number, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;

export const integer = (min: number, max = MAX_INT): Rule => ({
  expected: `a whole number from ${min} to ${max}`,
  test: (value) => isInteger(value, min, max),
});
export const between = (min: number, max: number): Rule => ({
  expected: `a number from ${min} to ${max}`,
  test: (value) => typeof value === 'number' && value >= min && value <= max,
});
export const required = (rule: Rule): Rule => ({ ...rule, required: true });
export const bounds = (rule: Rule): Rules => ({ gt: rule, gte: rule, lt: rule, lte: rule });

export const oneOf = (...values: string[]): Rule => ({
  expected: `one of ${values.join(', ')}`,
  test: (value) => values.includes(value as string),
});
export const listOf = (item: Rule, least: number, expected: string): Rule => ({
  expected,
  test: (value) => Array.isArray(value) && value.length >= least && value.every(item.test),
  holdsQueries: item.holdsQueries,
});

export const TEXT: Rule = { expected: 'a string', test: (value) => typeof value === 'string' };
export const FLAG: Rule = { expected: 'true or false', test: (value) => typeof value === 'boolean' };
export const OBJECT: Rule = { expected: 'an object', test: isJsonObject };
export const NUMBER: Rule = {
  expected: 'a number',
  test: (value) => typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value)),
};
export const BOUND: Rule = {
  expected: 'a number, a string, true or false',
  test: (value) => NUMBER.test(value) || TEXT.test(value) || FLAG.test(value),
};
export const AMOUNT: Rule = {
  expected: 'a finite number of at least 0',
  test: (value) => typeof value === 'number' && value >= 0 && Number.isFinite(Math.fround(value)),
};

export const invalid = (message: string): EngineError => new EngineError('invalid-query', message);

/** The keys that one kind of object may have. As a map and lists, because every search runs the check. */
export class Shape {
  /** The keys whose values are a query or an array of them. */
  readonly queryKeys: readonly string[];
  private readonly rules: Map<string, Rule>;
  private readonly requiredKeys: readonly string[];

  /** `name` reads as in "the term query". */
  constructor(
    private readonly name: string,
    rules: Rules,
  ) {
    this.rules = new Map(Object.entries(rules));
    this.requiredKeys = Object.keys(rules).filter((key) => rules[key].required);
    this.queryKeys = Object.keys(rules).filter((key) => rules[key].holdsQueries);
  }

  /** Does not look into the queries that the object holds. */
  check(given: object): void {
    const object = given as Record<string, unknown>;
    for (const key of this.requiredKeys) {
      if (object[key] === undefined) throw invalid(`The ${this.name} needs "${key}".`);
    }
    for (const key in object) {
      const value = object[key];
      if (value === undefined) continue;
      const rule = this.rules.get(key);
      if (!rule) throw invalid(`The ${this.name} has the unknown key ${showValue(key)}.`);
      if (!rule.test(value)) {
        throw invalid(`"${key}" in the ${this.name} must be ${rule.expected}, not ${showValue(value)}.`);
      }
    }
  }
}

/** Gives a function that finds the shape for an object's `type`. `kind` reads as in "the term query". */
export function shapesByType(
  kind: string,
  common: Rules,
  byType: Readonly<Record<string, Rules>>,
): (type: unknown) => Shape {
  const shapes = new Map<unknown, Shape>(
    Object.entries(byType).map(([type, own]) => [
      type,
      new Shape(`${type} ${kind}`, { type: TEXT, ...common, ...own }),
    ]),
  );
  return (type) => {
    const shape = shapes.get(type);
    if (shape) return shape;
    throw invalid(`There is no ${kind} type ${showValue(type)}. The types are ${Object.keys(byType).join(', ')}.`);
  };
}
