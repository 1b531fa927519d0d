import type { Explanation } from '@skerry/client';
import { isBlank } from '../search/search-request.js';
import { ProblemNotice } from '../server/problem-notice.js';
import { useAnswer } from '../server/use-answer.js';
import { contributionsOf, readable } from './contributions.js';
import { type DocumentSource, loadExplanation } from './load-document.js';
import './why.css';

const amount = (value: number) => value.toLocaleString('en', { maximumFractionDigits: 3 });

function Working({ node }: { node: Explanation }) {
  return (
    <li>
      <b>{amount(node.value)}</b> {readable(node.description)}
      {node.details.length > 0 && (
        <ul>
          {node.details.map((detail) => (
            <Working node={detail} />
          ))}
        </ul>
      )}
    </li>
  );
}

/** What a document's score is made of. */
export function Why({ source }: { source: DocumentSource }) {
  const {
    value: explanation,
    error,
    isPending,
  } = useAnswer(source.search, (signal) => loadExplanation(source, signal));
  if (error) return <ProblemNotice title="The score could not be explained" error={error} />;
  if (isBlank(source.search.query))
    return <p class="quiet">Nothing is searched for, so everything is listed and nothing is scored.</p>;
  if (!explanation) return isPending ? null : <p class="quiet">It does not match the search.</p>;
  return (
    <div class="why">
      <p>
        <strong>It scores {explanation.value.toFixed(2)}.</strong> A word adds more when it is frequent here, rare
        elsewhere, and in a short text.
      </p>
      <ul class="contributions">
        {contributionsOf(explanation).map(({ value, subject, field, reasons }) => (
          <li>
            <span>
              <bdi>{subject}</bdi>
              {field && <span class="quiet"> in {field}</span>}
            </span>
            <b>{value.toFixed(2)}</b>
            <progress value={value} max={explanation.value} aria-hidden="true" />
            <small>{reasons.join(' · ')}</small>
          </li>
        ))}
      </ul>
      <details>
        <summary>The whole calculation</summary>
        <ul class="working">
          <Working node={explanation} />
        </ul>
      </details>
    </div>
  );
}
