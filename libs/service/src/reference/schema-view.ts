import type { JsonSchema } from '@skerry/api/openapi';
import { type Html, html, prose } from './html.js';

export const nameOf = ({ $ref }: JsonSchema) => $ref?.split('/').at(-1);

const schemasIn = (value: unknown) => [value].flat().filter((each): each is JsonSchema => typeof each === 'object');
const joined = (parts: Html[]) => html`${parts.map((part, place) => [place > 0 && ' | ', part])}`;

/** A type in a few words, with links to those that have names. */
export function typeOf(schema: JsonSchema): Html {
  const name = nameOf(schema);
  if (name) return html`<a href="#${name}">${name}</a>`;
  if (schema.enum) return joined(schema.enum.map((choice) => html`<code>${String(choice)}</code>`));
  const choices = schema.anyOf ?? schema.allOf;
  // Lists go last, since "list of A | B" would read as a list of either.
  if (choices) return joined(choices.toSorted((a, b) => Number('items' in a) - Number('items' in b)).map(typeOf));
  const [items] = schemasIn(schema.items);
  if (items) return items.anyOf ? html`list of (${typeOf(items)})` : html`list of ${typeOf(items)}`;
  const [member] = schemasIn(schema.additionalProperties);
  if (member && Object.keys(member).length > 0) return html`map of ${typeOf(member)}`;
  return html`${[schema.type ?? 'any'].flat().join(' | ')}`;
}

export function keyHeading(name: string, schema: JsonSchema, isRequired: boolean): Html {
  const fallback = schema.default !== undefined && ` = ${JSON.stringify(schema.default)}`;
  return html`<code class="key">${name}</code>
    <span class="type">${typeOf(schema)}${fallback}</span>
    ${isRequired && html`<span class="required">required</span>`}`;
}

/** The keys of an object, and of the unnamed objects within it. */
export function keysOf(schema: JsonSchema): Html {
  if (!schema.properties) {
    return html`${[schema.items, schema.additionalProperties, schema.anyOf].flatMap(schemasIn).map(keysOf)}`;
  }
  const rows = Object.entries(schema.properties as Record<string, JsonSchema>).map(
    ([name, key]) =>
      html`<li>
        ${keyHeading(name, key, schema.required?.includes(name) ?? false)}
        ${key.description && html`<p>${prose(key.description)}</p>`} ${keysOf(key)}
      </li>`,
  );
  return html`<ul class="keys">
    ${rows}
  </ul>`;
}
