import { ChevronDown, ChevronUp, FileQuestion, X } from 'lucide-preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Link, useNavigation } from '../address/navigation.js';
import { EmptyState } from '../frame/empty-state.js';
import { useShortcuts } from '../frame/use-shortcuts.js';
import { Badge, Facts } from '../profile/summary-parts.js';
import { focusResultOf } from '../search/focus.js';
import { ProblemNotice } from '../server/problem-notice.js';
import { useAnswer } from '../server/use-answer.js';
import { grouped } from '../text/format.js';
import { Marked } from '../text/marked.js';
import { DocumentText } from './document-text.js';
import { type DocumentSource, loadDocument } from './load-document.js';
import { Reader } from './reader.js';
import { Why } from './why.js';
import './document-pane.css';

const TABS = { text: 'Text', details: 'Details', why: 'Why this result' };
type Tab = keyof typeof TABS;

export function DocumentPane(source: DocumentSource) {
  const { id, profile, search } = source;
  const { go } = useNavigation();
  const body = useRef<HTMLDivElement>(null);
  const [tab, setTab] = useState<Tab>('text');
  const [wantsAll, setWantsAll] = useState(false);
  const [attempt, setAttempt] = useState(0);
  const [position, setPosition] = useState({ match: 0 });
  const { value, error, isPending } = useAnswer([search.query, search.syntax, wantsAll, attempt], (signal) =>
    loadDocument(source, wantsAll, signal),
  );
  const loaded = value === 'missing' ? undefined : value;
  const summary = loaded && profile.summarize(loaded.hit);

  const matches = loaded?.text.at(-1)?.matchesSoFar ?? 0;
  const step = (by: number) => {
    if (matches === 0) return;
    setPosition(({ match }) => ({ match: (match + by + matches) % matches }));
    setTab('text');
  };
  const show = (next: Tab) => {
    body.current?.scrollTo(0, 0);
    setTab(next);
  };
  useShortcuts({ n: () => step(1), p: () => step(-1), Escape: () => go({ doc: '' }) });
  useLayoutEffect(() => setPosition({ match: 0 }), [loaded]);
  useLayoutEffect(() => {
    body.current?.focus();
    // Unless the pane closes because something else was chosen, the focus has nowhere to go but back.
    return () => void requestAnimationFrame(() => document.activeElement === document.body && focusResultOf(id));
  }, []);

  const tabs: Tab[] = profile.bodyField === undefined ? ['text', 'why'] : ['text', 'details', 'why'];
  return (
    <section class={`document ${summary?.isSource && tab === 'text' ? 'source' : ''}`} aria-label="Document">
      <header>
        <Badge extension={summary?.badge} />
        <div>
          <h2>
            <bdi>{summary ? <Marked runs={summary.title} /> : id}</bdi>
          </h2>
          {profile.bodyField !== undefined && <Facts facts={summary?.facts ?? []} />}
        </div>
        <Link to={{ doc: '' }} class="icon-button" label="Close the document">
          <X />
        </Link>
      </header>
      <div class="document-bar">
        {tabs.map((each) => (
          <button key={each} class="tab" aria-pressed={each === tab} onClick={() => show(each)}>
            {TABS[each]}
          </button>
        ))}
        {matches > 0 && (
          <div class="stepper" role="group" aria-label="Matches">
            <span role="status">
              {grouped(position.match + 1)} of {grouped(matches)}
            </span>
            <button class="icon-button" aria-label="Previous match" title="Previous match (P)" onClick={() => step(-1)}>
              <ChevronUp />
            </button>
            <button class="icon-button" aria-label="Next match" title="Next match (N)" onClick={() => step(1)}>
              <ChevronDown />
            </button>
          </div>
        )}
      </div>
      <div class="document-body" ref={body} tabIndex={0} role="group" aria-label={TABS[tab]} aria-busy={isPending}>
        {error && (
          <ProblemNotice title="It could not be opened" error={error} onRetry={() => setAttempt(attempt + 1)} />
        )}
        {value === 'missing' && (
          <EmptyState icon={FileQuestion} title={`This ${profile.noun} is not in the index`}>
            <p>It may have been moved or deleted.</p>
          </EmptyState>
        )}
        {loaded && tab === 'text' && (
          <DocumentText loaded={loaded} position={position} onWantAll={() => setWantsAll(true)} />
        )}
        {loaded && tab === 'details' && <Reader parts={loaded.details} />}
        {loaded && tab === 'why' && <Why source={source} />}
      </div>
    </section>
  );
}
