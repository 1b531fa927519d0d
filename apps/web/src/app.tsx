import type { IndexStatus } from '@skerry/client';
import { Database, Unplug } from 'lucide-preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { HOME } from './address/address.js';
import { Link, NavigationProvider, useNavigation } from './address/navigation.js';
import { EmptyState } from './frame/empty-state.js';
import { forgetSaved, readSaved, save } from './frame/saved.js';
import { TopBar } from './frame/top-bar.js';
import { holdsFiles } from './profile/files-profile.js';
import { SearchView } from './search/search-view.js';
import { connect } from './server/connect.js';
import { KeyForm } from './server/key-form.js';
import { isKeyProblem, isOutage } from './server/problem.js';
import { useIndexes } from './server/use-indexes.js';
import { healthOf } from './status/health.js';
import { StatusView } from './status/status-view.js';

/** The files, unless there are none and another index has something to show. */
function defaultIndex(indexes: readonly IndexStatus[]): IndexStatus | undefined {
  const filesFirst = [...indexes.filter(holdsFiles), ...indexes];
  return filesFirst.find(({ documents, pending }) => documents > 0 || pending) ?? filesFirst[0];
}

function NoIndex({ name, indexes }: { name: string; indexes: readonly IndexStatus[] }) {
  return (
    <main class="page">
      <EmptyState icon={Database} title={name ? `There is no index “${name}”` : 'There is nothing to search yet'}>
        {indexes.length > 0 ? (
          <Link to={{ ...HOME, view: 'status' }} class="button primary">
            See the indexes
          </Link>
        ) : (
          <>
            <p>Import a table or a JSON file, and it will appear here:</p>
            <pre>skerry import books.csv --index books</pre>
          </>
        )}
      </EmptyState>
    </main>
  );
}

interface ConnectedProps {
  readonly apiKey?: string;
  readonly onKey: (key: string | undefined, remember?: boolean) => void;
}

function Connected({ apiKey, onKey }: ConnectedProps) {
  const { address } = useNavigation();
  const client = useMemo(() => connect(apiKey), [apiKey]);
  const { indexes, error } = useIndexes(client);
  useEffect(() => {
    const subject = address.view === 'status' ? 'Status' : address.doc || address.query.trim();
    document.title = subject ? `${subject} – skerry` : 'skerry';
  }, [address]);

  if (isKeyProblem(error)) {
    return (
      <>
        <TopBar />
        <main class="page">
          <KeyForm onKey={onKey} />
        </main>
      </>
    );
  }
  const current =
    indexes && (address.index ? indexes.find(({ name }) => name === address.index) : defaultIndex(indexes));
  const view = (known: readonly IndexStatus[]) => {
    if (address.view === 'status') {
      return <StatusView client={client} indexes={known} onForgetKey={apiKey ? () => onKey(undefined) : undefined} />;
    }
    if (!current) return <NoIndex name={address.index} indexes={known} />;
    return (
      <SearchView key={current.name} index={client.index(current.name)} status={current} isOffline={isOutage(error)} />
    );
  };
  return (
    <>
      <TopBar
        indexes={indexes}
        current={current}
        health={error ? { tone: 'bad', text: 'Offline' } : indexes && healthOf(indexes)}
      />
      {error && (
        <div class="notice bad outage" role="alert">
          <Unplug />
          <p>
            <strong>{isOutage(error) ? 'The server does not answer.' : error.message}</strong>{' '}
            {isOutage(error) && 'Is skerry still running? '}This page will go on by itself when it can.
          </p>
        </div>
      )}
      {indexes && view(indexes)}
    </>
  );
}

export function App() {
  // Each key that is given starts afresh, even one that was given before.
  const [{ apiKey, given }, setKey] = useState(() => ({ apiKey: readSaved('key'), given: 0 }));
  const onKey = (key: string | undefined, remember = false) => {
    if (key === undefined) forgetSaved('key');
    else save('key', key, remember ? 'localStorage' : 'sessionStorage');
    setKey({ apiKey: key, given: given + 1 });
  };
  return (
    <NavigationProvider>
      <Connected key={given} apiKey={apiKey} onKey={onKey} />
    </NavigationProvider>
  );
}
