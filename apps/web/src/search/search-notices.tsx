import { Link, useNavigation } from '../address/navigation.js';
import { ProblemNotice } from '../server/problem-notice.js';
import { isQueryProblem } from '../server/problem.js';
import type { Outcome } from './run-search.js';

/** How much of a long query is shown on each side of its fault. */
const CONTEXT = 40;

export function SearchProblem({ error, onRetry }: { error: Error; onRetry: () => void }) {
  const { query, syntax, filters } = useNavigation().address;
  if (!isQueryProblem(error)) {
    return (
      <ProblemNotice title="The search failed" error={error} onRetry={onRetry}>
        {filters.length > 0 && <Link to={{ filters: [] }}>Search without the filters</Link>}
      </ProblemNotice>
    );
  }
  const { position } = error;
  const [fault = ' ', ...after] = query.slice(position);
  return (
    <ProblemNotice title="This query cannot be run" error={error}>
      {position !== undefined && (
        <pre>
          {query.slice(Math.max(0, position - CONTEXT), position)}
          <span class="fault">{fault}</span>
          {after.slice(0, CONTEXT).join('')}
        </pre>
      )}
      {syntax === 'lucene' && <Link to={{ syntax: 'simple' }}>Search it as plain words</Link>}
    </ProblemNotice>
  );
}

export function Correction({ outcome: { search, misspelt, alternatives = [] } }: { outcome: Outcome }) {
  if (misspelt === undefined) return null;
  return (
    <p class="correction">
      Nothing has <bdi>“{misspelt.trim()}”</bdi>. Showing results for{' '}
      <Link to={{ query: search.query }}>{search.query.trim()}</Link>.
      {alternatives.length > 0 && (
        <>
          {' Did you mean '}
          {alternatives.map((query, i) => (
            <>
              {i > 0 && (i === alternatives.length - 1 ? ' or ' : ', ')}
              <Link to={{ query }}>{query.trim()}</Link>
            </>
          ))}
          ?
        </>
      )}
    </p>
  );
}
