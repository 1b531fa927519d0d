// `retrieveFields`: what to fetch for each hit, and how it is written.
import { parseJson } from '@skerry/api';
import type { FetchedHit, FetchRequest, HighlightRequest, Passage, Query } from '@skerry/engine';
import { clausesOn } from '@skerry/engine/internal';
import { z } from 'zod';
import { locale } from '../analysis/named-analyzers.js';
import type { Field } from '../fields/field.js';
import { retrieved } from '../fields/values.js';
import { count, NO_EFFECT, object, ofClass, oneClassOf } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';
import type { Scope } from './scope.js';
import { partsOf, snippetsOf, type TermOf } from './snippets.js';

const MAX_PASSAGES = 1000;

export const retrieveFields = z
  .array(
    z.union([
      z.string(),
      object({
        field: z.string(),
        highlight: z.enum(['no', 'snippets', 'whole']).default('no'),
        maxPassages: count(1).optional().describe("Default: the highlighter's"),
      }),
    ]),
  )
  .optional()
  .describe('Stored and virtual fields to give for each hit');

const highlighterShape = {
  maxPassages: count(1).default(2),
  maxLength: count(1).default(10_000).describe('How many characters are looked at for snippets'),
  maxSnippetLength: count(1).default(100).describe('Longer text between matches is cut'),
  'passageScorer.k1': z.number().min(0).default(0.8),
  'passageScorer.b': z.number().min(0).max(1).default(0.75),
  'passageScorer.pivot': z.number().gt(1).default(87),
  breakIterator: object({ mode: z.enum(['sentence']).default('sentence'), locale: locale.optional() })
    .optional()
    .describe(NO_EFFECT),
};

export const highlighterParameter = oneClassOf(
  [ofClass('UnifiedHighlighter', highlighterShape), ofClass('PostingsHighlighter', highlighterShape)],
  (given = 'UnifiedHighlighter') => given,
).prefault({});

export interface Highlighting {
  readonly query: Query;
  readonly options: z.output<typeof highlighterParameter>;
}

interface Wanted {
  readonly field: Field;
  readonly highlight?: { readonly request: HighlightRequest; write(passages: readonly Passage[]): unknown };
}

/** A word that a prefix or a wildcard found is reported under that query. */
function termNamer({ key, name }: Field, query: Query): TermOf {
  const clauses = clausesOn(query, key);
  return ({ term, clause: index }) => {
    const clause = clauses[index];
    if (clause?.kind !== 'pattern') return term;
    if (clause.query.type === 'prefix') return `${name}:${clause.query.prefix}*`;
    return clause.query.type === 'wildcard' ? `${name}:${clause.query.pattern}` : term;
  };
}

function highlightOf(
  field: Field,
  isWhole: boolean,
  maxPassages: number | undefined,
  { query, options }: Highlighting,
): Wanted['highlight'] {
  const request = { field: field.key, query, offsets: true };
  const termOf = termNamer(field, query);
  if (isWhole) {
    const write = (passage: Passage) => {
      const parts = partsOf(passage, termOf);
      return field.isMultiValued ? parts : { startOffset: 0, endOffset: passage.end, parts };
    };
    return { request: { ...request, whole: true }, write: (passages) => passages.map(write) };
  }
  const { 'passageScorer.k1': k1, 'passageScorer.b': b, 'passageScorer.pivot': pivot, maxLength } = options;
  const maxSnippets = Math.min(maxPassages ?? options.maxPassages, MAX_PASSAGES);
  return {
    request: { ...request, maxSnippets, sentences: { k1, b, pivot, maxLength } },
    write: (passages) => snippetsOf(passages, termOf, options.maxSnippetLength),
  };
}

export class Retrieval {
  readonly fetch: FetchRequest;
  readonly #wanted: readonly Wanted[];

  constructor(
    given: NonNullable<z.output<typeof retrieveFields>>,
    { fields, host }: Scope,
    highlighting: Highlighting,
    path: string,
  ) {
    const seen = new Set<Field>();
    this.#wanted = given.map((entry, index): Wanted => {
      const place = `${path}[${index}]`;
      const {
        field: name,
        highlight = 'no',
        maxPassages = undefined,
      } = typeof entry === 'string' ? { field: entry } : entry;
      const field = fields.get(name, place);
      if (seen.has(field)) throw refusal(place, `field "${name}" is specified more than once`);
      seen.add(field);
      if (!field.isStored && field.type !== 'virtual')
        throw refusal(place, `field "${name}" was not registered with store=true`);
      if (highlight === 'no') return { field };
      if (!field.isHighlighted) throw refusal(place, `field "${name}" was not registered with highlight=true`);
      return { field, highlight: highlightOf(field, highlight === 'whole', maxPassages, highlighting) };
    });
    const highlight = this.#wanted.flatMap((each) => each.highlight?.request ?? []);
    this.fetch = {
      fields: this.#wanted.filter((each) => each.field.isStored && !each.highlight).map(({ field }) => field.key),
      ...(highlight.length > 0 && { highlight }),
      maxBytes: host.settings.maxAnswerBytes,
    };
  }

  get names(): string[] {
    return this.#wanted.map(({ field }) => field.name);
  }

  /** Missing values are left out. */
  fieldsOf({ source, passages = {}, virtual = {} }: FetchedHit): Record<string, unknown> {
    const stored = parseJson(source, 'A stored document') as Record<string, unknown>;
    const members = this.#wanted.flatMap(({ field, highlight }): [string, unknown][] => {
      const { name, key, type } = field;
      const values: Readonly<Record<string, unknown>> = highlight ? passages : type === 'virtual' ? virtual : stored;
      if (!Object.hasOwn(values, key)) return [];
      return [[name, highlight ? highlight.write(passages[key]!) : retrieved(field, values[key])]];
    });
    return Object.fromEntries(members);
  }
}
