import type { IndexClient, SearchResponse } from '@skerry/client';
import { useState } from 'preact/hooks';
import type { Profile } from '../profile/profile.js';
import { ProblemNotice } from '../server/problem-notice.js';
import { isExpiredCursor } from '../server/problem.js';
import { asError } from '../server/use-answer.js';
import { grouped } from '../text/format.js';
import { focusResult } from './focus.js';
import { Result } from './result.js';
import type { Outcome } from './run-search.js';
import { PAGE_SIZE } from './search-request.js';

type Page = Pick<SearchResponse, 'hits' | 'cursor'>;

/** The hits so far, and the next page of them. */
async function extended(index: IndexClient, { request }: Outcome, { hits, cursor }: Page): Promise<Page> {
  const plain = { ...request, facets: undefined, count: false };
  try {
    const next = await index.search({ ...plain, cursor });
    return { hits: [...hits, ...next.hits], cursor: next.cursor };
  } catch (error) {
    if (!isExpiredCursor(error)) throw error;
    return index.search({ ...plain, limit: hits.length + PAGE_SIZE });
  }
}

interface Props {
  readonly index: IndexClient;
  readonly profile: Profile;
  readonly outcome: Outcome;
  readonly onMore: () => void;
}

export function ResultList({ index, profile, outcome, onMore }: Props) {
  const [more, setMore] = useState<{ outcome: Outcome; page: Page; error?: Error; isPending?: boolean }>();
  const { page, error, isPending } = more?.outcome === outcome ? more : { page: outcome.response };

  const showMore = () => {
    if (isPending) return;
    onMore();
    const started = { outcome, page, isPending: true };
    const finish = (ended: Omit<NonNullable<typeof more>, 'outcome'>) =>
      setMore((now) => (now === started ? { outcome, ...ended } : now));
    setMore(started);
    extended(index, outcome, page).then(
      (longer) => finish({ page: longer }),
      (thrown) => finish({ page, error: asError(thrown) }),
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    focusResult(event.key === 'ArrowDown' ? 1 : -1);
    if (page.cursor && document.activeElement?.closest('.result:last-child')) showMore();
  };
  return (
    <>
      <ol class="results" aria-label="Results" onKeyDown={onKeyDown}>
        {page.hits.map((hit) => (
          <Result key={hit.id} hit={hit} profile={profile} />
        ))}
      </ol>
      {error && <ProblemNotice title="More results could not be fetched" error={error} />}
      {page.cursor && (
        <p class="more-results">
          <button class="button" aria-busy={isPending} onClick={showMore}>
            Show more
          </button>
          {grouped(page.hits.length)} of {grouped(outcome.response.total)}
        </p>
      )}
    </>
  );
}
