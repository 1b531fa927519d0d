import type jsep from 'jsep';
import { EngineError } from '../errors.js';
import type { VirtualFields } from '../query/query.js';
import { invalid } from '../query/rules.js';
import { describeUnknownField } from '../query/unknown-field.js';
import type { FieldType } from '../schema/field.js';
import { isJsonObject, showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import type { ValueSource } from './leaf-values.js';
import { BINARY_OPERATORS, FUNCTIONS, UNARY_OPERATORS } from './operators.js';
import { Program, type OperationName, type Step } from './program.js';
import { parseExpression } from './syntax.js';

/** For one expression and all the virtual fields before it. */
const MAX_PARTS = 1024;
const NUMERIC_TYPES: readonly FieldType[] = ['long', 'double', 'date', 'boolean'];
const SCORE: Step = { operation: 'score', operands: [] };

/** The names that expressions can use: `_score`, numeric fields and virtual fields. */
export class Expressions {
  /** Those of all that has been compiled. */
  readonly fieldsRead = new Set<string>();
  private readonly virtualFields = new Map<string, Step>();
  private readonly undefinedYet = new Set<string>();
  private readonly partsOfVirtualFields: number;
  private parts = 0;

  /** Without a schema, any other name is taken for a field. */
  constructor(
    private readonly schema: Schema | undefined,
    virtualFields: VirtualFields = {},
  ) {
    if (!areVirtualFields(virtualFields)) {
      throw invalid('"virtualFields" must be an object with an expression for each name.');
    }
    for (const name of Object.keys(virtualFields)) {
      if (name === '_score' || name === '_doc' || schema?.field(name)) {
        throw invalid(`The name of the virtual field ${showValue(name)} is already in use.`);
      }
      this.undefinedYet.add(name);
    }
    for (const [name, expression] of Object.entries(virtualFields)) this.define(name, expression);
    this.partsOfVirtualFields = this.parts;
  }

  virtualField(name: string): ValueSource | undefined {
    const step = this.virtualFields.get(name);
    return step && new Program(step);
  }

  compile(expression: string): ValueSource {
    this.parts = this.partsOfVirtualFields;
    return new Program(this.stepOf(parseExpression(expression)));
  }

  /** For where documents have no score. */
  compileUnscored(expression: string): ValueSource {
    const source = this.compile(expression);
    if (source.needsScores) throw invalid(`The expression ${showValue(expression)} cannot use _score here.`);
    return source;
  }

  private define(name: string, expression: string): void {
    try {
      this.virtualFields.set(name, this.stepOf(parseExpression(expression)));
      this.undefinedYet.delete(name);
    } catch (cause) {
      if (!(cause instanceof EngineError)) throw cause;
      throw new EngineError(cause.code, `The virtual field ${showValue(name)} is wrong. ${cause.message}`, { cause });
    }
  }

  private stepOf(expression: jsep.Expression): Step {
    if (++this.parts > MAX_PARTS) {
      const message = `The expression and its virtual fields have more than the limit of ${MAX_PARTS} values and operators.`;
      throw new EngineError('too-complex', message);
    }
    const node = expression as jsep.CoreExpression;
    switch (node.type) {
      case 'Literal':
        if (typeof node.value !== 'number' && typeof node.value !== 'boolean') break;
        return { operation: 'constant', operands: [], constant: Number(node.value) };
      case 'Identifier':
      case 'MemberExpression':
        return this.variable(nameOf(node));
      case 'UnaryExpression':
        if (node.operator === '+') return this.stepOf(node.argument);
        return this.apply(operatorIn(UNARY_OPERATORS, node.operator), [node.argument]);
      case 'BinaryExpression':
        return this.apply(operatorIn(BINARY_OPERATORS, node.operator), [node.left, node.right]);
      case 'ConditionalExpression':
        return this.apply('choose', [node.test, node.consequent, node.alternate]);
      case 'CallExpression':
        return this.call(nameOf(node.callee), node.arguments);
    }
    throw invalid('An expression works on numbers: it cannot hold a string, an array, "null" or "this".');
  }

  private apply(operation: OperationName, operands: readonly jsep.Expression[]): Step {
    return { operation, operands: operands.map((operand) => this.stepOf(operand)) };
  }

  private call(name: string, operands: readonly jsep.Expression[]): Step {
    const count = FUNCTIONS.get(name);
    if (count === undefined) {
      throw invalid(`There is no function ${showValue(name)}. The functions are ${[...FUNCTIONS.keys()].join(', ')}.`);
    }
    if (operands.length !== count) {
      throw invalid(`The function ${name} takes ${count} argument${count === 1 ? '' : 's'}, not ${operands.length}.`);
    }
    if (name !== 'distance') return this.apply(name as OperationName, operands);
    const field = nameOf(operands[0]);
    this.checkField(field, ['geo'], 'a geo field');
    return { ...this.apply(name, operands.slice(1)), field };
  }

  private variable(name: string): Step {
    const known = name === '_score' ? SCORE : this.virtualFields.get(name);
    if (known) return known;
    if (this.undefinedYet.has(name)) {
      throw invalid(`Invalid reference ${showValue(name)}: a virtual field can use only those before it.`);
    }
    this.checkField(name, NUMERIC_TYPES, 'a number, date or boolean');
    return { operation: 'integerField', operands: [], field: name };
  }

  private checkField(name: string, types: readonly FieldType[], wanted: string): void {
    this.fieldsRead.add(name);
    if (!this.schema) return;
    const type = this.schema.field(name)?.type;
    if (!type) throw invalid(`Invalid reference ${showValue(name)}. ${describeUnknownField(this.schema, name)}`);
    if (!types.includes(type)) throw invalid(`Invalid reference ${showValue(name)}: it is ${type}, not ${wanted}.`);
  }
}

export function areVirtualFields(value: unknown): boolean {
  return isJsonObject(value) && Object.values(value).every((expression) => typeof expression === 'string');
}

function operatorIn(operators: ReadonlyMap<string, OperationName>, operator: string): OperationName {
  const operation = operators.get(operator);
  if (!operation) throw invalid(`An expression cannot use the operator ${showValue(operator)}.`);
  return operation;
}

/** Reads `name`, `dotted.name` or `doc['any name']`. */
function nameOf(expression: jsep.Expression): string {
  const parts = [];
  let node = expression as jsep.CoreExpression;
  while (node.type === 'MemberExpression' && !node.computed && !node.optional) {
    parts.push((node.property as jsep.Identifier).name);
    node = node.object as jsep.CoreExpression;
  }
  if (node.type === 'Identifier') return [node.name, ...parts.reverse()].join('.');
  if (node.type === 'MemberExpression' && parts.length === 0 && node.object.name === 'doc') {
    if (typeof node.property.value === 'string') return node.property.value;
  }
  throw invalid(`The expression needs a name there, such as price, size.width or doc['unit price'].`);
}
