import type { IndexStatus, SkerryClient } from '@skerry/client';
import { ArrowLeft } from 'lucide-preact';
import { HOME } from '../address/address.js';
import { Link } from '../address/navigation.js';
import { holdsFiles } from '../profile/files-profile.js';
import { duration, grouped } from '../text/format.js';
import { Failures } from './failures.js';
import { healthOf } from './health.js';
import { Progress } from './progress.js';
import './status-view.css';

function IndexCard({ client, status }: { client: SkerryClient; status: IndexStatus }) {
  const { name, documents, pending, lagMs, generation, shards } = status;
  const { tone, text } = healthOf([status]);
  const isFiles = holdsFiles(status);
  const figures = [
    [isFiles ? 'Files' : 'Documents', grouped(documents)],
    ['Pending', pending === undefined ? 'Unknown' : grouped(pending)],
    ['Replica lag', lagMs > 0 ? duration(lagMs) : 'None'],
    ['Generation', grouped(generation)],
    ['Shards', grouped(shards)],
  ];
  return (
    <article class="index-card" aria-label={name}>
      <header>
        <h2>
          <Link to={{ ...HOME, index: name }}>
            <bdi>{name}</bdi>
          </Link>
        </h2>
        <span class={`pill ${tone}`}>{text}</span>
      </header>
      <dl>
        {figures.map(([label, figure]) => (
          <div>
            <dt>{label}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      <Progress status={status} />
      <Failures index={client.index(name)} status={status} noun={isFiles ? 'file' : 'document'} />
    </article>
  );
}

interface Props {
  readonly client: SkerryClient;
  readonly indexes: readonly IndexStatus[];
  /** Absent if no key was given. */
  readonly onForgetKey?: () => void;
}

export function StatusView({ client, indexes, onForgetKey }: Props) {
  return (
    <main class="page status-view">
      <header>
        <h1>Status</h1>
        {onForgetKey && (
          <button class="button" onClick={onForgetKey}>
            Forget the key
          </button>
        )}
        <Link to={{ view: 'search' }} class="button">
          <ArrowLeft />
          Back to the search
        </Link>
      </header>
      {indexes.map((status) => (
        <IndexCard key={status.name} client={client} status={status} />
      ))}
      <p class="quiet">
        Replica lag is how long the searcher that answered has known of a commit that it does not serve yet. Programs
        can ask the same through <a href="docs">the API</a>.
      </p>
    </main>
  );
}
