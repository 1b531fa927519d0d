import { relative } from 'node:path';
import { BaseSequencer } from 'vitest/node';

/** The files that take longest, and the longest first. */
const LONG = [
  'e2e/package.ci.test.ts',
  'e2e/cluster-faults.ci.test.ts',
  'e2e/simulation.ci.test.ts',
  'e2e/lucene-agreement.ci.test.ts',
  'e2e/files-folders-cluster.ci.test.ts',
  'e2e/deploy-cluster.ci.test.ts',
  'e2e/search-page.ci.test.ts',
  'bench/src/main.ci.test.ts',
  'bench/src/cluster/main.ci.test.ts',
  'e2e/fuzz/decoders.ci.test.ts',
  'e2e/files-folders.test.ts',
  'e2e/files-patterns.test.ts',
  'e2e/replica-cache.test.ts',
  'e2e/cluster.test.ts',
  'e2e/scale-out.test.ts',
  'libs/engine/src/index/library-manual.test.ts',
  'e2e/folders.test.ts',
  'e2e/jobs.test.ts',
  'e2e/simulation.test.ts',
  'libs/compat/src/dbpedia-lookup/indexing/rdf-worker.test.ts',
];

/**
 * In a new clone Vitest knows no times, and starts the largest files first. Some of the longest are among the smallest,
 * and would run by themselves at the end.
 */
export class LongTestsFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => {
      const place = LONG.indexOf(relative(this.ctx.config.root, moduleId));
      return place < 0 ? LONG.length : place;
    };
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
