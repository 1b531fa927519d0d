import { Expressions } from '../expression/expression.js';
import type { VirtualFields } from '../query/query.js';
import { describeUnknownField } from '../query/unknown-field.js';
import type { FieldType } from '../schema/field.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { invalidRequest } from './request-checks.js';

/** The names that one search can use: the schema's fields and its own virtual ones. */
export class SearchFields {
  readonly expressions: Expressions;

  constructor(
    private readonly schema: Schema,
    readonly virtualFields: VirtualFields = {},
  ) {
    this.expressions = new Expressions(schema, virtualFields);
  }

  isVirtual(name: string): boolean {
    return Object.hasOwn(this.virtualFields, name);
  }

  /** Gives the field's type if it is among those that `use`, such as "Sorting", can work with. */
  typeOf<T extends FieldType>(name: string, use: string, allowed: readonly T[]): T {
    const type = this.isVirtual(name) ? 'virtual' : this.schema.field(name)?.type;
    if (type === undefined) throw invalidRequest(describeUnknownField(this.schema, name));
    if (allowed.includes(type as T)) return type as T;
    const types = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(allowed);
    throw invalidRequest(`${use} needs a ${types} field, and ${showValue(name)} is ${type}.`);
  }
}
