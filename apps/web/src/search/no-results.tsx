import type { IndexStatus } from '@skerry/client';
import { FolderOpen, Hourglass, SearchX } from 'lucide-preact';
import { Link } from '../address/navigation.js';
import { EmptyState } from '../frame/empty-state.js';
import { holdsFiles } from '../profile/files-profile.js';
import { counted } from '../text/format.js';
import type { Outcome } from './run-search.js';

/** Says why nothing was found, and what to do about it. */
export function NoResults({ status, outcome: { search, unfiltered } }: { status: IndexStatus; outcome: Outcome }) {
  if (unfiltered) {
    return (
      <EmptyState icon={SearchX} title="Nothing within these filters">
        <Link to={{ filters: [] }} class="button primary">
          Show {counted(unfiltered, 'result')} without them
        </Link>
      </EmptyState>
    );
  }
  if (status.pending) {
    return (
      <EmptyState icon={Hourglass} title="Nothing yet">
        <p>Indexing goes on, and results will appear here by themselves.</p>
      </EmptyState>
    );
  }
  if (status.documents === 0) {
    return (
      <EmptyState icon={FolderOpen} title={holdsFiles(status) ? 'There are no files yet' : 'This index is empty'}>
        {holdsFiles(status) && <p>Put some in the folder that skerry follows, and they will appear here.</p>}
        <p>To search a table or a JSON file, import it:</p>
        <pre>skerry import books.csv --index books</pre>
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={SearchX} title={`Nothing found for “${search.query.trim()}”`}>
      <p>
        Try fewer words, <code>OR</code> between them, or <code>word~</code> for similar spellings.
      </p>
      {holdsFiles(status) && (
        <p>
          A <Link to={{ view: 'status' }}>file that could not be read</Link> is found by its name only.
        </p>
      )}
    </EmptyState>
  );
}
