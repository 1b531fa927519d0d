import type { IndexReader } from '../index/index-reader.js';
import { placeOf } from '../search/top-hits.js';
import { DelegatingSearcher } from './delegating-searcher.js';
import { LeafSearcher } from './leaf-searcher.js';

/** Searches a reader on the calling thread. Closing it leaves the reader open. */
export class LocalSearcher extends DelegatingSearcher {
  constructor(reader: IndexReader) {
    super(
      reader.leaves.map((_, index, leaves) => placeOf(leaves, index)),
      new LeafSearcher(reader),
    );
  }
}
