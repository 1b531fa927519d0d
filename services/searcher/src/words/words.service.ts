import { Inject, Injectable } from '@nestjs/common';
import {
  type AnalyzeRequest,
  type AnalyzeResponse,
  ApiError,
  type CheckedSuggestRequest,
  type SuggestResponse,
} from '@skerry/api';
import type { AnalyzeOptions, Schema, SuggestRequest as EngineRequest } from '@skerry/engine';
import { boostedField, offload } from '@skerry/engine/internal';
import { type Caller, SETTINGS, type Settings } from '@skerry/service';
import { Replicas } from '../replica/replicas.js';
import { checkLength, QueryReader } from '../search/query-reader.js';
import { checkLimit } from '../search/search-plan.js';
import { ShardRouter } from '../shards/shard-router.js';
import { withinTimeout } from '../timed-caller.js';

function firstDefaultField(schema: Schema): string {
  const [entry] = schema.defaultFields;
  if (entry === undefined) throw new ApiError('invalid-request', 'The index has no default field, so give "field".');
  return boostedField(schema, entry).name;
}

/** Suggests words, and shows which words a text has. */
@Injectable()
export class WordsService {
  private readonly queries;

  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(ShardRouter) private readonly shards: ShardRouter,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.queries = new QueryReader(replicas.pool, settings);
  }

  async suggest(name: string, request: CheckedSuggestRequest, given: Caller): Promise<SuggestResponse> {
    const { settings } = this;
    const { minSequence, generation, snapshot: snapshotName, syntax, filter, ...own } = request;
    checkLength('text', own.text, settings);
    checkLimit('"limit"', own.limit, settings);
    const caller = withinTimeout(given, settings);
    const replica = await this.replicas.named(name);
    const point = await this.replicas.pointInTime(replica, { minSequence, generation, snapshot: snapshotName });

    return this.shards.hold(replica, point, caller, async (reading) => {
      const { schema } = replica.index.entry;
      // The engine names any key that does not suit the type.
      const asked = {
        ...own,
        field: own.field ?? firstDefaultField(schema),
        filter: await this.queries.read({ syntax }, schema, caller, (resolve) => resolve('filter', filter)),
        deadline: caller.deadline,
        signal: caller.signal,
      } as EngineRequest;
      const found = await this.shards.read(reading, (searcher) => searcher.suggest(asked));
      return {
        generation: reading.snapshot.manifest.generation,
        suggestions: found.suggestions.map(({ text, highlight, weight, source }) => ({
          text,
          highlight,
          weight,
          id: own.type === 'values' ? source?.id : undefined,
        })),
      };
    });
  }

  async analyze(name: string, { text, ...options }: AnalyzeRequest, given: Caller): Promise<AnalyzeResponse> {
    const { settings, replicas } = this;
    checkLength('text', text, settings);
    const caller = withinTimeout(given, settings);
    const { schema } = await replicas.freshEntry(await replicas.named(name));
    const tokens = await offload(
      replicas.pool,
      'analyze',
      [schema.toJSON(), text, options as AnalyzeOptions, settings.maxLimit + 1],
      caller,
    );
    checkLimit('The number of tokens', tokens.length, settings);
    return {
      tokens: tokens.map(({ term, position, start, end, positionLength, payload }) => ({
        term,
        position,
        start,
        end,
        positionLength,
        payload,
      })),
    };
  }
}
