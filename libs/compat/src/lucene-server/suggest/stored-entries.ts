import { parseJson } from '@skerry/api';
import type { FetchedHit } from '@skerry/engine';
import { isNumber, isString, type Field } from '../fields/field.js';
import type { Fields } from '../fields/fields.js';
import { labelOf, type Scalar } from '../fields/values.js';
import type { View } from '../indices/view.js';
import { refusal } from '../protocol/refusal.js';
import type { Entry } from './suggester-kinds.js';

export interface StoredSource {
  readonly suggestField: string;
  readonly weightField?: string;
  readonly weightExpression?: string;
  readonly payloadField?: string;
}

const PAGE = 1000;
/** No field's name has a `$` at its start. */
const WEIGHT = '$weight';

function storedField(
  fields: Fields,
  name: string,
  path: string,
  isFit: (field: Field) => boolean,
  kind: string,
): Field {
  const field = fields.get(name, path);
  if (!field.isStored || !isFit(field))
    throw refusal(path, `field "${name}" must be ${kind} that was registered with store=true`);
  return field;
}

/** As Java makes a long of a double. */
function wholeWeight(value: Scalar = 0): number | bigint {
  if (typeof value === 'bigint') return value;
  return Math.max(Number.MIN_SAFE_INTEGER, Math.min(Math.trunc(Number(value)) || 0, Number.MAX_SAFE_INTEGER));
}

/** An entry for each value of the field in each live document. */
export async function* storedEntries(
  view: View,
  source: StoredSource,
  signal: AbortSignal,
  path: string,
): AsyncGenerator<Entry[]> {
  const { fields } = view;
  const { suggestField, weightField, weightExpression, payloadField } = source;
  if ((weightField === undefined) === (weightExpression === undefined))
    throw refusal(path, 'give either weightField or weightExpression');
  const text = storedField(fields, suggestField, `${path} > suggestField`, isString, 'a text or atom');
  const weight =
    weightField === undefined
      ? undefined
      : storedField(fields, weightField, `${path} > weightField`, isNumber, 'a number');
  const payload =
    payloadField === undefined
      ? undefined
      : storedField(fields, payloadField, `${path} > payloadField`, () => true, 'one');
  const { expression, uses } = fields.expression(weightExpression ?? '0', `${path} > weightExpression`);
  const options = {
    signal,
    limit: PAGE,
    sort: ['_doc'],
    virtualFields: { ...fields.virtualFields(uses), [WEIGHT]: expression },
    fetch: { fields: [text, weight, payload].flatMap((field) => field?.key ?? []) },
  };

  function entriesOf({ source: json, virtual }: FetchedHit): Entry[] {
    const stored = parseJson(json, 'A stored document') as Record<string, Scalar | Scalar[]>;
    const valuesOf = ({ key }: Field): Scalar[] => (Object.hasOwn(stored, key) ? [stored[key]!].flat() : []);
    const shared = {
      weight: wholeWeight(weight ? valuesOf(weight)[0] : virtual?.[WEIGHT]),
      payload: payload && valuesOf(payload).map((value) => labelOf(payload, value))[0],
    };
    return valuesOf(text).flatMap((value) => (value === '' ? [] : { text: String(value), ...shared }));
  }

  let after: FetchedHit | undefined;
  do {
    const last = after && { place: after.place, doc: after.doc, score: after.score, sort: after.sort };
    const { hits } = await view.shared.searcher.search({ type: 'all' }, { ...options, after: last });
    yield hits.flatMap(entriesOf);
    after = hits[PAGE - 1];
  } while (after);
}
