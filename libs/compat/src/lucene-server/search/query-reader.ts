import type { Query } from '@skerry/engine';
import type { z } from 'zod';
import type { Field } from '../fields/field.js';
import { read } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';
import { fieldQuery, type Built } from './field-queries.js';
import { queryClasses, type childHits, type QueryClass } from './query-classes.js';
import { parseText, searchableField, type QueryParser } from './query-text.js';
import { resolve, type Scope } from './scope.js';

const SCORE_MODES = { Max: 'max', Avg: 'avg', Total: 'sum', None: 'none' } as const;

export interface ChildHitsRequest extends z.output<typeof childHits> {
  readonly path: string;
}

/** Reads the queries of one search. */
export class QueryReader {
  /** Those that its block joins asked for. */
  readonly childHits: ChildHitsRequest[] = [];
  #leaves = 0;

  constructor(
    private readonly scope: Scope,
    private readonly parser: QueryParser | undefined,
  ) {}

  text(text: string, path: string): Promise<Query> {
    return parseText(this.scope, text, this.parser, path);
  }

  /** `field` is what the query inherits. */
  async object(given: string | object, path: string, field?: string): Promise<Query> {
    return resolve(this.scope, await this.#build(given, path, field), path, { allowLeadingWildcard: true });
  }

  async #build(given: string | object, path: string, inherited: string | undefined): Promise<Built> {
    const query = read(queryClasses, given, path);
    const built = await this.#unboosted(query, path, query.field ?? inherited);
    return query.boost === 1 ? built : { ...built, boost: (built.boost ?? 1) * query.boost };
  }

  async #unboosted(query: QueryClass, path: string, name: string | undefined): Promise<Built> {
    const inner = (clause: string | object, key: string) => this.#build(clause, `${path} > ${key}`, name);
    switch (query.class) {
      case 'MatchAllDocsQuery':
        return { type: 'all' };
      case 'BooleanQuery': {
        const clauses = { must: [], should: [], must_not: [], filter: [] } as Record<
          'must' | 'should' | 'must_not' | 'filter',
          Built[]
        >;
        for (const [index, clause] of query.subQueries.entries()) {
          clauses[clause.occur].push(await inner(clause.query, `subQueries[${index}] > query`));
        }
        const { must_not: mustNot, ...wanted } = clauses;
        return { type: 'boolean', ...wanted, mustNot, minimumShouldMatch: query.minimumNumberShouldMatch };
      }
      case 'DisjunctionMaxQuery': {
        const queries: Built[] = [];
        for (const [index, clause] of query.subQueries.entries())
          queries.push(await inner(clause, `subQueries[${index}]`));
        return queries.length > 0
          ? { type: 'disjunctionMax', queries, tieBreaker: query.tieBreakMultiplier }
          : { type: 'none' };
      }
      case 'ConstantScoreQuery':
        return { type: 'constantScore', query: await inner(query.query, 'query') };
      case 'ToParentBlockJoinQuery':
        if (query.childHits) this.childHits.push({ ...query.childHits, path: `${path} > childHits` });
        return {
          type: 'toParent',
          query: await inner(query.childQuery, 'childQuery'),
          parents: await inner(query.parentsFilter, 'parentsFilter'),
          scoreMode: SCORE_MODES[query.scoreMode],
        };
      case 'text':
        this.#spend(1, path);
        return parseText(
          this.scope,
          query.text,
          this.parser,
          `${path} > text`,
          name === undefined ? undefined : this.#field(name, path),
        );
      default:
        this.#spend('terms' in query ? query.terms.length : 1, path);
        return fieldQuery(query, this.#field(name, path), this.scope, path);
    }
  }

  /** The engine counts each query's clauses exactly. This bounds the work before that, over all of a search's queries. */
  #spend(leaves: number, path: string): void {
    const { maxClauses } = this.scope.host.settings;
    if ((this.#leaves += leaves) > maxClauses)
      throw refusal(path, `the search has over ${maxClauses} clauses (--max-clauses)`);
  }

  #field(name: string | undefined, path: string): Field {
    if (name === undefined) throw refusal(`${path} > field`, 'required parameter "field" is missing');
    return searchableField(this.scope.fields, name, `${path} > field`);
  }
}
