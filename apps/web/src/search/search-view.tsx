import type { IndexClient, IndexStatus } from '@skerry/client';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useNavigation } from '../address/navigation.js';
import { DocumentPane } from '../document/document-pane.js';
import { filesProfile, holdsFiles } from '../profile/files-profile.js';
import type { Profile } from '../profile/profile.js';
import { schemaProfile } from '../profile/schema-profile.js';
import { ProblemNotice } from '../server/problem-notice.js';
import { useAnswer } from '../server/use-answer.js';
import { Progress } from '../status/progress.js';
import { FacetList } from './facet-list.js';
import { NoResults } from './no-results.js';
import { ResultList } from './result-list.js';
import { runSearch } from './run-search.js';
import { Correction, SearchProblem } from './search-notices.js';
import { Suggestions } from './suggestions.js';
import { Toolbar } from './toolbar.js';
import './search-view.css';

/** Short enough to feel instant, and long enough that a fast typist's word is not a search for each letter. */
const TYPING_PAUSE_MS = 40;
/** A few saved files are indexed in a moment, and a bar for them would only make the results jump. */
const NOTABLE_BACKLOG = 20;

interface Props {
  readonly index: IndexClient;
  readonly status: IndexStatus;
  readonly isOffline: boolean;
}

export function SearchView(props: Props) {
  const { index, status, isOffline } = props;
  const [attempt, setAttempt] = useState(0);
  // Ranges are chosen from the values, so they are chosen again as the index grows, each time that it doubles.
  const size = Math.ceil(Math.log2(status.documents + 1));
  const { value: profile, error } = useAnswer(
    [status.fields, status.defaultFields, size, isOffline, attempt],
    async (signal) => (holdsFiles(status) ? filesProfile(status) : schemaProfile(status, index, signal)),
  );
  if (profile) return <Searching {...props} profile={profile} />;
  return (
    <main class="page">
      {error && (
        <ProblemNotice title="The index could not be read" error={error} onRetry={() => setAttempt(attempt + 1)} />
      )}
    </main>
  );
}

function Searching({ index, status, isOffline, profile }: Props & { profile: Profile }) {
  const { query, syntax, sort, filters, doc } = useNavigation().address;
  const search = { query, syntax, sort, filters };
  const searchKey = JSON.stringify(search);
  const [attempt, setAttempt] = useState(0);
  const [areFacetsOpen, setFacetsOpen] = useState(false);
  /** The search of which more than the first page was asked for. */
  const extended = useRef('');
  const [generation, setGeneration] = useState(status.generation);

  const facetRequests = profile.facets.map((facet) => facet.request([], 0));
  const {
    value: outcome,
    error,
    isPending,
  } = useAnswer(
    [search, generation, facetRequests, profile.markedFields, isOffline, attempt],
    (signal) => runSearch(index, profile, search, signal),
    TYPING_PAUSE_MS,
  );
  // Results follow the index, but never cut a running search short, nor take away the pages that someone has scrolled to.
  useEffect(() => {
    if (!isPending && extended.current !== searchKey) setGeneration(status.generation);
  }, [isPending, status.generation]);
  useEffect(() => void (extended.current = ''), [searchKey]);
  useEffect(() => void scrollTo(0, 0), [query, sort]);

  return (
    <main class={`search-view ${doc && 'with-document'} ${areFacetsOpen ? 'with-facets' : ''}`}>
      <h1 class="unseen">Search</h1>
      <div class="search-head">
        <Suggestions index={index} profile={profile} />
        {(status.pending ?? 0) >= NOTABLE_BACKLOG && <Progress status={status} />}
        {error && !isOffline && <SearchProblem error={error} onRetry={() => setAttempt(attempt + 1)} />}
        {outcome && (
          <Toolbar
            profile={profile}
            outcome={outcome}
            areFacetsOpen={areFacetsOpen}
            onToggleFacets={() => setFacetsOpen(!areFacetsOpen)}
          />
        )}
      </div>
      <section class="facets" aria-label="Filters">
        {outcome &&
          profile.facets.map((facet) => (
            <FacetList key={facet.field} facet={facet} response={outcome.response} counted={outcome.search.filters} />
          ))}
      </section>
      <div class="search-body" aria-busy={isPending} inert={error !== undefined}>
        {outcome && <Correction outcome={outcome} />}
        {outcome?.response.total === 0 && !error && <NoResults status={status} outcome={outcome} />}
        {outcome && outcome.response.total > 0 && (
          <ResultList index={index} profile={profile} outcome={outcome} onMore={() => (extended.current = searchKey)} />
        )}
      </div>
      {doc && (outcome || error) && (
        <DocumentPane
          key={doc}
          id={doc}
          index={index}
          status={status}
          profile={profile}
          search={outcome?.search ?? { query: '', syntax }}
        />
      )}
    </main>
  );
}
