import { analyzerOf } from '../analysis/analyzers.js';
import type { Bounds, Query } from '../query/query.js';
import { decodeDouble } from '../schema/column-value.js';
import { ID_FIELD } from '../schema/field.js';
import type { PreparedDocument, PreparedField } from '../schema/prepared-document.js';
import { LETTERS, TEST_SCHEMA } from './random-documents.js';
import type { Random } from './random.js';

const TERM_FIELDS = ['body', 'body', 'body', 'body', 'body', 'body', 'title', 'prose', 'tag', ID_FIELD];
const TEXT_FIELDS = ['body', 'body', 'body', 'title', 'prose'];
const ORDERED_FIELDS = ['count', 'count', 'price', 'when', 'flag'];
const ALL_FIELDS = [...TEST_SCHEMA.fieldNames, 'unknown'];

const LEAVES = ['phrase', 'phrase', 'prefix', 'wildcard', 'regexp', 'fuzzy', 'termRange', 'range', 'exists'] as const;
const BRANCHES = ['boolean', 'boolean', 'boolean', 'boolean', 'disjunctionMax', 'constantScore'] as const;

/** Queries of every type, with terms and values drawn from `randomDocuments` so that most of them match something. */
export class RandomQueries {
  constructor(
    private readonly random: Random,
    private readonly documents: readonly PreparedDocument[],
  ) {}

  /** A tree with at most `depth` levels above its leaves. */
  next(depth = 2): Query {
    const { random } = this;
    if (depth > 0 && random.chance(0.6)) return this.ofType(random.pick(BRANCHES), depth);
    if (random.chance(0.04)) return this.ofType(random.pick(['all', 'none']));
    return this.ofType(random.chance(0.55) ? 'term' : random.pick(LEAVES));
  }

  ofType(type: Query['type'], depth = 1): Query {
    const query = this.#unboosted(type, depth);
    return this.random.chance(0.2) ? { ...query, boost: this.random.pick([0, 0.1, 0.5, 2, 3.7, 100]) } : query;
  }

  #unboosted(type: Query['type'], depth: number): Query {
    const { random } = this;
    switch (type) {
      case 'all':
      case 'none':
        return { type };
      case 'boolean':
        return this.#boolean(depth);
      case 'disjunctionMax':
        return { type, queries: random.list(0, 4, () => this.next(depth - 1)), tieBreaker: random.pick([0, 0.3, 1]) };
      case 'constantScore':
        return { type, query: this.next(depth - 1) };
      case 'exists':
        return { type, field: random.pick(ALL_FIELDS) };
      case 'phrase':
        return this.#phrase();
      case 'range': {
        const field = this.#field(ORDERED_FIELDS);
        return { type, field, ...this.#bounds(() => this.#number(field)) };
      }
      default:
        return this.#overTerms(type, this.#field(TERM_FIELDS));
    }
  }

  #overTerms(type: 'term' | 'prefix' | 'wildcard' | 'regexp' | 'fuzzy' | 'termRange', field: string): Query {
    const { random } = this;
    const term = this.#term(field);
    const altered = (change: (letter: string) => string[]): string =>
      [...term].map((letter) => (random.chance(0.3) ? random.pick(change(letter)) : letter)).join('');
    switch (type) {
      case 'term':
        return { type, field, term };
      case 'prefix':
        return { type, field, prefix: [...term].slice(0, random.integer(0, 4)).join('') };
      case 'wildcard':
        return { type, field, pattern: altered((letter) => ['*', '?', `${letter}*`]) };
      case 'regexp':
        return { type, field, pattern: altered((letter) => ['.', '.*', '[a-e]+', '[^a]', `(${letter}|ab)?`]) };
      case 'termRange':
        return { type, field, ...this.#bounds(() => this.#term(field)) };
      case 'fuzzy':
        return {
          type,
          field,
          term: random.chance(0.5) ? term : altered((letter) => ['', letter + letter, random.pick(LETTERS)]),
          maxEdits: random.pick([0, 1, 1, 2, 2]),
          ...(random.chance(0.3) && { prefixLength: random.integer(1, 3) }),
          ...(random.chance(0.3) && { maxExpansions: random.integer(1, 8) }),
          ...(random.chance(0.2) && { transpositions: false }),
        };
    }
  }

  #boolean(depth: number): Query {
    const { random } = this;
    const type = 'boolean';
    const terms = (max: number): Query[] => random.list(2, max, () => this.ofType('term'));
    // Plain unions and intersections of terms have paths of their own in the search.
    if (random.chance(0.2)) return { type, should: terms(random.pick([2, 4, 20])) };
    if (random.chance(0.2)) return { type, must: terms(3) };

    const clauses = (probability: number, max: number): Query[] =>
      random.chance(probability) ? random.list(1, max, () => this.next(depth - 1)) : [];
    return {
      type,
      must: clauses(0.4, 2),
      should: clauses(0.8, 5),
      filter: clauses(0.2, 2),
      mustNot: clauses(0.3, 2),
      ...(random.chance(0.2) && { minimumShouldMatch: random.integer(1, 3) }),
    };
  }

  #phrase(): Query {
    const { random } = this;
    const field = this.#field(TEXT_FIELDS);
    const words = this.#terms(field);
    const start = random.integer(0, Math.max(words.length - 2, 0));
    const terms = words.slice(start, start + random.pick([2, 2, 2, 3, 3, 4, 6]));
    if (random.chance(0.2)) terms.reverse();
    if (random.chance(0.15)) terms.push(random.pick(terms));
    let position = -1;
    return {
      type: 'phrase',
      field,
      terms,
      ...(random.chance(0.2) && { positions: terms.map(() => (position += random.integer(1, 2))) }),
      ...(random.chance(0.5) && { slop: random.pick([1, 2, 3, 5, 10, 99, 100, 105]) }),
    };
  }

  #bounds<T extends string | number | bigint>(value: () => T): Bounds<T> {
    const { random } = this;
    const ends = [value(), value()];
    if (ends[0] > ends[1] && random.chance(0.9)) ends.reverse();
    return {
      ...(random.chance(0.85) && { [random.pick(['gt', 'gte'])]: ends[0] }),
      ...(random.chance(0.85) && { [random.pick(['lt', 'lte'])]: ends[1] }),
    };
  }

  /** Now and then a field of the wrong type, or one that no document has. */
  #field(suitable: readonly string[]): string {
    return this.random.pick(this.random.chance(0.03) ? ALL_FIELDS : suitable);
  }

  #sample(name: string): PreparedField | undefined {
    for (let attempt = 0; attempt < 20 && this.documents.length > 0; attempt++) {
      const { id, fields } = this.random.pick(this.documents);
      if (name === ID_FIELD) return { name, type: 'keyword', values: [id] };
      const field = fields.find((candidate) => candidate.name === name);
      if (field) return field;
    }
    return undefined;
  }

  /** One document's terms in order, running on from one value to the next. Never empty. */
  #terms(name: string): readonly string[] {
    const field = this.#sample(name);
    if (field?.type === 'keyword') return field.values;
    const tokens = field?.type === 'text' ? analyzerOf(field).tokens(field.values.join(' ')) : [];
    return tokens.length > 0 ? tokens.map((token) => token.term) : ['missing'];
  }

  #term(field: string): string {
    return this.random.pick(this.#terms(field));
  }

  #number(name: string): number | bigint {
    const { random } = this;
    const field = this.#sample(name);
    if (!field || field.type === 'text' || field.type === 'keyword' || random.chance(0.05)) {
      return random.pick([0, Infinity, -Infinity, 2n ** 64n]);
    }
    const encoded = random.pick(field.values);
    const value = field.type === 'double' ? decodeDouble(encoded) : encoded;
    return random.chance(0.5) ? value : Number(value) + random.pick([0, 0, 0.5, -0.5]);
  }
}
