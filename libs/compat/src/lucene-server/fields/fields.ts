import { resolveQuery, Schema, type VirtualFields } from '@skerry/engine';
import { isObject } from '../protocol/json.js';
import { name as validName, read } from '../protocol/parameters.js';
import { at, refusal } from '../protocol/refusal.js';
import { defineField } from './definition.js';
import { fieldNamed, isNumber, type Field, type FieldsByName } from './field.js';

/** A number, or a name with the bracket that would make it a function's. */
const NUMBER_OR_NAME = /\d[\w.]*|([A-Za-z_$][\w$.]*)(\s*\()?/g;

/** One registered field may be two of the engine's, so `registerFields` applies the limit, and the engine none. */
export const ANY_NUMBER_OF_FIELDS = { maxFields: Infinity };

/** The fields of an index. Immutable. */
export class Fields {
  static readonly NONE = new Fields(new Map(), {}, new Schema({ strict: true }));

  private constructor(
    private readonly byName: FieldsByName,
    /** As they were sent. */
    readonly definitions: Readonly<Record<string, unknown>>,
    readonly schema: Schema,
  ) {}

  get all(): Field[] {
    return [...this.byName.values()];
  }

  /** `path` is where the request names it. */
  get(name: string, path: string): Field {
    return fieldNamed(this.byName, name, path);
  }

  /** With all of the definitions added, or it throws. */
  register(definitions: Readonly<Record<string, unknown>>, path: string): Fields {
    const byName = new Map(this.byName);
    const isVirtual = (name: string) => isObject(definitions[name]) && definitions[name].type === 'virtual';
    const names = Object.keys(definitions);
    const engineFields = names
      .filter((name) => !isVirtual(name))
      .flatMap((name) => {
        this.#checkName(name, `${path} > ${name}`);
        const defined = defineField(name, definitions[name], `${path} > ${name}`);
        byName.set(name, defined.field);
        return defined.engineFields;
      });
    const schema = at(path, () =>
      this.schema.extend({ fields: Object.fromEntries(engineFields) }, ANY_NUMBER_OF_FIELDS),
    );
    const fields = new Fields(byName, { ...this.definitions, ...definitions }, schema);
    for (const name of names.filter(isVirtual)) {
      const place = `${path} > ${name}`;
      byName.set(name, fields.#virtual(name, definitions[name], place, place));
    }
    return fields;
  }

  /** With the virtual fields of one search. */
  withVirtual(given: readonly { name: string; expression: string }[], path: string): Fields {
    if (given.length === 0) return this;
    const byName = new Map(this.byName);
    const fields = new Fields(byName, this.definitions, this.schema);
    given.forEach(({ name, expression }, index) => {
      const place = `${path}[${index}]`;
      byName.set(name, fields.#virtual(name, { type: 'virtual', expression }, place, `${place} > name`));
    });
    return fields;
  }

  /** Checks an expression, and gives it in the engine's names. */
  expression(text: string, path: string): { expression: string; uses: string[] } {
    const uses: string[] = [];
    const expression = text.replace(NUMBER_OR_NAME, (whole, name?: string, bracket?: string) => {
      if (name === undefined || bracket !== undefined || name === '_score') return whole;
      const field = this.byName.get(name);
      if (field?.type === 'virtual') uses.push(name);
      else if (!field) throw refusal(path, `Invalid reference '${name}': it is not a field that was defined earlier`);
      else if (!(isNumber(field) || field.type === 'boolean') || !field.isSortable || field.isMultiValued) {
        const needs = 'it must be a single-valued number with sort, group or storeDocValues';
        throw refusal(path, `Invalid reference '${name}': ${needs}`);
      }
      return field.key;
    });
    try {
      const query = {
        type: 'functionScore',
        query: { type: 'all' },
        expression,
        virtualFields: this.virtualFields(uses),
      };
      resolveQuery(query, { schema: this.schema });
    } catch (error) {
      const reason = (error as Error).message.replace(/^At \S+ (Could not parse the expression )?/, '');
      throw refusal(path, `could not parse expression: ${reason}`);
    }
    return { expression, uses };
  }

  /** The engine's form of those of the named fields that are virtual, each after the ones that it uses. */
  virtualFields(names: Iterable<string>): VirtualFields {
    const needed = new Map<string, string>();
    const add = (name: string): void => {
      const { key, expression, uses = [] } = this.byName.get(name) ?? {};
      if (key === undefined || expression === undefined || needed.has(key)) return;
      uses.forEach(add);
      needed.set(key, expression);
    };
    for (const name of names) add(name);
    return Object.fromEntries(needed);
  }

  #virtual(name: string, definition: unknown, path: string, namePath: string): Field {
    this.#checkName(name, namePath);
    const { field } = defineField(name, definition, path);
    return { ...field, ...this.expression(field.expression!, `${path} > expression`) };
  }

  #checkName(name: string, path: string): void {
    read(validName, name, path);
    if (name.endsWith('_boost')) throw refusal(path, `invalid field name "${name}": names cannot end with _boost`);
    if (this.byName.has(name)) throw refusal(path, `field "${name}" was already registered`);
  }
}
