import { ApiError } from '@skerry/api';

/** No replica of these shards gave an answer. */
export class ShardsUnavailable extends ApiError {
  constructor(
    index: string,
    readonly shards: readonly number[],
    causes: readonly string[],
    /** The newest older generation that one of them offered. */
    readonly behindAt?: number,
  ) {
    const named = `${shards.length === 1 ? 'shard' : 'shards'} ${shards.join(', ')}`;
    super(
      'shard-unavailable',
      [`No searcher answers for ${named} of the index ${JSON.stringify(index)}.`, ...causes].join(' '),
    );
  }
}
