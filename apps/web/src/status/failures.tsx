import type { IndexClient, IndexStatus } from '@skerry/client';
import { useEffect, useState } from 'preact/hooks';
import { ProblemNotice } from '../server/problem-notice.js';
import { useAnswer } from '../server/use-answer.js';
import { counted, grouped } from '../text/format.js';

const PAGE_SIZE = 50;

const REASONS = new Map([
  ['encrypted', 'Needs a password'],
  ['corrupt', 'Damaged'],
  ['unsupported', 'Unsupported format'],
  ['no-text', 'No text'],
  ['too-large', 'Too large'],
  ['timeout', 'Took too long'],
  ['unreadable', 'Cannot be opened'],
  ['invalid', 'Invalid value'],
  ['slow', 'Still being read'],
]);

export function Failures({ index, status, noun }: { index: IndexClient; status: IndexStatus; noun: string }) {
  const [generation, setGeneration] = useState(status.generation);
  const [chosen, setChosen] = useState('');
  const [limit, setLimit] = useState(PAGE_SIZE);
  const { value: failures = [], error, isPending } = useAnswer(generation, (signal) => index.failures({ signal }));
  // A new commit does not cut a request short, or a busy index would never show its list.
  useEffect(() => {
    if (!isPending) setGeneration(status.generation);
  }, [isPending, status.generation]);
  if (error) return <ProblemNotice title="The failures could not be listed" error={error} />;
  if (failures.length === 0) return null;

  const counts = new Map<string, number>();
  for (const { reason } of failures) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const listed = counts.has(chosen) ? failures.filter(({ reason }) => reason === chosen) : failures;
  return (
    <div class="failures">
      <h3>{counted(failures.length, noun)} could not be read</h3>
      <div class="filters" role="group" aria-label="Reasons">
        {Array.from(counts, ([reason, count]) => (
          <button
            key={reason}
            class={`chip ${reason === chosen ? 'chosen' : ''}`}
            aria-pressed={reason === chosen}
            onClick={() => setChosen(reason === chosen ? '' : reason)}
          >
            {REASONS.get(reason) ?? reason} <b>{grouped(count)}</b>
          </button>
        ))}
      </div>
      <ul>
        {listed.slice(0, limit).map(({ id, reason, detail }) => (
          <li key={id}>
            <bdi>{id}</bdi>
            <span class="pill busy">{REASONS.get(reason) ?? reason}</span>
            <p>{detail}</p>
          </li>
        ))}
      </ul>
      {listed.length > limit && (
        <button class="button" onClick={() => setLimit(limit * 2)}>
          Show more
        </button>
      )}
    </div>
  );
}
