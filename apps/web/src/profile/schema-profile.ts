import type { IndexClient, IndexStatus, SearchHit } from '@skerry/client';
import { fieldLabel, plainText } from '../text/format.js';
import { type Facet, valueFacet } from './facets.js';
import { markableFields, markedValue, own, type Profile, type Summary, withoutBoost } from './profile.js';
import { dateSpans, numberSpans } from './spans.js';

/** Likeliest first. */
const TITLE_NAMES = [/^title$/i, /^name$/i, /^(headline|heading|subject|label)$/i, /title$/i, /name$/i];
const MOST_FACETS = 8;
const MOST_SORTED_FIELDS = 10;
const MOST_SUGGESTED_FIELDS = 3;
const MOST_FACTS = 6;
/** A number with no more values than this, such as a rating, is offered by value. */
const FEW_VALUES = 10;
/** A longer value is prose, and not a fact. */
const FACT_LENGTH = 48;

const YES_OR_NO = {
  label: (key: string) => (key === 'true' ? 'Yes' : 'No'),
  parse: (key: string) => (key === 'true' || key === 'false' ? key === 'true' : undefined),
};
const parseLong = (key: string) => (/^-?\d+$/.test(key) ? BigInt(key) : undefined);
const parseDouble = (key: string) => (key !== '' && Number.isFinite(Number(key)) ? Number(key) : undefined);

function fieldsOfType({ fields }: IndexStatus, ...types: string[]): string[] {
  return Object.keys(fields).filter((name) => name !== 'id' && types.includes(fields[name]?.type ?? ''));
}

/** The fields that may give a document's title, likeliest first. */
export function titleFields(index: IndexStatus): string[] {
  const worded = fieldsOfType(index, 'text', 'keyword');
  const named = TITLE_NAMES.flatMap((pattern) => worded.filter((name) => pattern.test(name)));
  return [...new Set([...named, ...fieldsOfType(index, 'text')])];
}

export function summarize(hit: SearchHit, titles: readonly string[]): Summary {
  const values = Object.entries(hit.document)
    .map(([field, value]) => ({ field, text: plainText(value) }))
    .filter(({ field, text }) => text !== '' && field !== 'id' && field !== '_children');
  const titleField = titles.find((name) => values.some(({ field }) => field === name));
  const others = values.filter(({ field }) => field !== titleField);
  const isMatched = (field: string) => own(hit.passages, field) !== undefined;
  const facts = others
    .filter(({ text }) => text.length <= FACT_LENGTH)
    .map(({ field }) => field)
    .filter((field, i) => i < MOST_FACTS || isMatched(field));
  return {
    title: titleField === undefined ? [{ text: hit.id }] : markedValue(hit, titleField),
    shownFields: titleField === undefined ? facts : [titleField, ...facts],
    facts: facts.map((field) => ({ label: fieldLabel(field), runs: markedValue(hit, field) })),
    opening: others.find(({ text }) => text.length > FACT_LENGTH)?.text,
  };
}

/** Numbers and dates need a look at their values, to choose ranges that part them. */
async function facetOn(field: string, index: IndexStatus, client: IndexClient, signal: AbortSignal): Promise<Facet[]> {
  const type = index.fields[field]?.type;
  const title = fieldLabel(field);
  if (type === 'keyword') return [valueFacet(field, title)];
  if (type === 'boolean') return [valueFacet(field, title, YES_OR_NO)];

  const facets = { lowest: { field, order: 'label', limit: FEW_VALUES + 1 } } as const;
  const answer = await client.search({ facets, sort: [{ field, reverse: true }], limit: 1, return: [] }, { signal });
  const lowest = answer.facets?.lowest ?? [];
  if (!lowest[0]) return [];
  if (type !== 'date' && lowest.length <= FEW_VALUES) {
    return [valueFacet(field, title, { order: 'label', parse: type === 'long' ? parseLong : parseDouble })];
  }
  const spans = type === 'date' ? dateSpans : numberSpans;
  const facet = spans(field, title, Number(lowest[0].value), Number(answer.hits[0]?.sort?.[0]));
  return facet.request([], 0).ranges?.length ? [facet] : [];
}

/** Makes the best of an index of which only the schema is known. */
export async function schemaProfile(index: IndexStatus, client: IndexClient, signal: AbortSignal): Promise<Profile> {
  const measured = fieldsOfType(index, 'date', 'long', 'double');
  const faceted = [...fieldsOfType(index, 'keyword', 'boolean'), ...measured].slice(0, MOST_FACETS);
  const facets = await Promise.all(faceted.map((field) => facetOn(field, index, client, signal)));
  const titles = titleFields(index);
  const searched = index.defaultFields.map(withoutBoost);
  const suggested = titles.filter((name) => searched.includes(name));
  return {
    noun: 'document',
    facets: facets.flat(),
    sorts: measured.slice(0, MOST_SORTED_FIELDS).flatMap((field) => {
      const [falling, rising] = index.fields[field]?.type === 'date' ? ['newest', 'oldest'] : ['highest', 'lowest'];
      return [
        { key: `-${field}`, label: `${fieldLabel(field)}, ${falling} first` },
        { key: field, label: `${fieldLabel(field)}, ${rising} first` },
      ];
    }),
    markedFields: markableFields(index),
    suggestedFields: suggested.slice(0, MOST_SUGGESTED_FIELDS),
    examples: ['"exact phrase"', '-without', 'this OR that', ...titles.slice(0, 1).map((field) => `${field}:word`)],
    summarize: (hit) => summarize(hit, titles),
  };
}
