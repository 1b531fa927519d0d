import { Inject, Injectable } from '@nestjs/common';
import {
  type AnalyzeRequest,
  type AnalyzeResponse,
  ApiError,
  type SuggestRequest,
  type SuggestResponse,
} from '@skerry/api';
import { analyze, type AnalyzeOptions, type Schema, type SuggestRequest as EngineRequest } from '@skerry/engine';
import { type Caller, SETTINGS, type Settings } from '@skerry/service';
import { Replicas } from '../replica/replicas.js';
import { checkLength, checkLimit, queryResolver } from '../search/search-plan.js';
import { ShardRouter } from '../shards/shard-router.js';
import { withinTimeout } from '../timed-caller.js';

function firstDefaultField(schema: Schema): string {
  const [entry] = schema.defaultFields;
  if (entry === undefined) throw new ApiError('invalid-request', 'The index has no default field, so give "field".');
  return schema.boostedField(entry).name;
}

/** Suggests words, and shows which words a text has. */
@Injectable()
export class WordsService {
  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(ShardRouter) private readonly shards: ShardRouter,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async suggest(name: string, request: SuggestRequest, given: Caller): Promise<SuggestResponse> {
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
        filter: queryResolver({ syntax }, schema, settings)('filter', filter),
        deadline: caller.deadline,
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

  async analyze(name: string, { text, ...options }: AnalyzeRequest): Promise<AnalyzeResponse> {
    checkLength('text', text, this.settings);
    const { schema } = await this.replicas.freshEntry(await this.replicas.named(name));
    const tokens = analyze(text, { schema, ...options } as AnalyzeOptions);
    checkLimit('The number of tokens', tokens.length, this.settings);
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
