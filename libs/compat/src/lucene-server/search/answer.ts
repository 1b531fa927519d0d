// Runs a planned search, and writes its hits in one of three shapes: plain, in groups, or as parents with children.
import type { FetchedHit, Hit, SearchOptions, TopHits } from '@skerry/engine';
import { asFloat } from '../../java-float.js';
import type { Plan } from './plan.js';
import type { SearchRequest } from './request.js';
import { checkLimit, type Scope } from './scope.js';
import { BY_SCORE, sortFields, sortValues, type SortedBy } from './sort.js';

const SCORE_NAME = '<score>';

const scoreOf = (hit: Hit | undefined): number | undefined =>
  hit && !Number.isNaN(hit.score) ? asFloat(hit.score) : undefined;

const sum = (totals: readonly number[]): number => totals.reduce((a, b) => a + b, 0);

export const totalHits = ({ host }: Pick<Scope, 'host'>, value: number) =>
  host.settings.totalHits === 'object' ? { value, relation: 'EQUAL_TO' } : value;

export class Answer {
  /** What `searchState` needs for the next page. */
  last: object = {};
  fetchMs = 0;

  constructor(
    private readonly request: SearchRequest,
    private readonly plan: Plan,
    private readonly scope: Scope,
  ) {}

  write(top: TopHits): Promise<object> {
    if (this.plan.groupSort) return this.#groups(top, this.plan.groupSort);
    return this.plan.children ? this.#parents(top, this.plan.children) : this.#plain(top);
  }

  async #plain(top: TopHits): Promise<object> {
    const { request, plan, scope } = this;
    const { sort } = plan;
    const last = top.hits.at(-1);
    if (last) {
      const place = sort ? { lastFieldValues: sortValues(sort, last, scope.view) } : { lastScore: scoreOf(last) };
      this.last = { lastDoc: scope.view.docOf(last), ...place };
    }
    const hits = await this.#fetch(top.hits.slice(request.startHit));
    let best = sort || request.searchAfter ? undefined : top.hits[0];
    if (request.sort?.doMaxScore) [best] = (await this.#byScore({})).hits;
    return {
      totalHits: totalHits(scope, top.total),
      maxScore: scoreOf(best),
      hits: hits.map((hit) => this.#hit(hit, sort)),
    };
  }

  async #groups({ total, groups: found = [], groupCount }: TopHits, groupSort: readonly SortedBy[]): Promise<object> {
    // The time may run out between finding a group and finding its hits.
    const groups = found.filter((group) => group.total > 0);
    const { request, plan, scope } = this;
    const counts = { totalHits: totalHits(scope, total), totalGroupedHits: sum(groups.map((group) => group.total)) };
    if (total === 0) return { ...counts, totalGroupCount: 0 };
    const values = groups.map(({ value }) => value);
    const wantsScores = request.grouping!.doMaxScore && values.length > 0;
    const best = wantsScores ? await this.#byScore({ group: { field: plan.options.group!.field, values } }) : undefined;
    const maxScores = best?.groups!.map(({ hits }) => scoreOf(hits[0])!) ?? [];
    const hits = await this.#fetch(groups.flatMap((group) => group.hits));
    return {
      ...counts,
      totalGroupCount: groupCount,
      maxScore: best && Math.max(...maxScores),
      groups: groups.map((group, index) => ({
        groupValue: group.value,
        totalHits: group.total,
        maxScore: maxScores[index],
        groupSortFields: sortFields(groupSort, group.best!, scope.view, SCORE_NAME),
        hits: hits.splice(0, group.hits.length).map((hit) => this.#hit(hit, plan.sort)),
      })),
    };
  }

  async #parents(
    top: TopHits,
    { sortedBy, trackScores, trackMaxScore, maxChildren = Infinity, path }: NonNullable<Plan['children']>,
  ): Promise<object> {
    const { request, plan, scope } = this;
    const page = top.hits.slice(request.startHit);
    const totals = page.map(({ children }) => children!.total);
    checkLimit(
      scope.host,
      sum(totals.map((total) => Math.min(total, maxChildren))),
      `${path}: the children of this page`,
    );
    const groups = (await this.#fetch(page)).map((parent) => {
      const { total, hits } = parent.children!;
      const isBestKnown = trackMaxScore && hits.length > 0 && (!sortedBy || hits.length === total);
      return {
        fields: plan.retrieval?.fieldsOf(parent as FetchedHit),
        totalHits: totalHits(scope, total),
        maxScore: isBestKnown ? asFloat(Math.max(...hits.map(({ score }) => score))) : undefined,
        groupSortFields: sortFields(plan.sort ?? BY_SCORE, parent, scope.view, SCORE_NAME),
        hits: hits.map((child) => ({ ...this.#hit(child, sortedBy), ...(!trackScores && { score: undefined }) })),
      };
    });
    return { totalHits: totalHits(scope, 0), totalGroupCount: top.total, totalGroupedHits: sum(totals), groups };
  }

  /** The best match, which a sorted search does not find. */
  #byScore(options: SearchOptions): Promise<TopHits> {
    const { drillDown, virtualFields } = this.plan.options;
    return this.scope.view.shared.searcher.search(this.plan.query, {
      ...this.scope.patience,
      limit: 1,
      drillDown,
      virtualFields,
      ...options,
    });
  }

  async #fetch(hits: Hit[]): Promise<Hit[]> {
    const { query, retrieval } = this.plan;
    if (!retrieval || hits.length === 0) return hits;
    const began = performance.now();
    const fetched = await this.scope.view.shared.searcher.fetch(query, hits, {
      ...retrieval.fetch,
      ...this.scope.patience,
    });
    this.fetchMs = performance.now() - began;
    return fetched;
  }

  #hit(hit: Hit, sort: readonly SortedBy[] | undefined): object {
    const { view } = this.scope;
    const own = this.plan.retrieval?.fieldsOf(hit as FetchedHit);
    return {
      doc: view.docOf(hit),
      score: scoreOf(hit),
      fields: own && sort ? { ...own, sortFields: sortFields(sort, hit, view) } : own,
    };
  }
}
