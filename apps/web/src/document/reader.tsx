import { Fragment } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Marked } from '../text/marked.js';
import { type Part, PART_LENGTH, widened, type Window } from './parts.js';

const STEP = 6 * PART_LENGTH;

interface Props {
  readonly parts: readonly Part[];
  readonly position?: Position;
}

/** The current match. Each step makes a new one, so that a step scrolls even if there is only one match. */
export interface Position {
  readonly match: number;
}

/** Lays out only the text around the current match, and more as one scrolls, so that a long book opens as fast as a note. */
export function Reader({ parts, position }: Props) {
  const current = position?.match;
  const element = useRef<HTMLDivElement>(null);
  const end = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState<Window>();
  const at = Math.max(
    0,
    parts.findIndex(({ matchesSoFar }) => current !== undefined && matchesSoFar > current),
  );
  const holdsMatch = scrolled && scrolled.from <= at && at < scrolled.to;
  const shown = holdsMatch ? scrolled : widened(parts, { from: at, to: at + 1 }, STEP, STEP);

  useLayoutEffect(() => {
    setScrolled(shown);
    element.current?.querySelector('mark[aria-current]')?.scrollIntoView({ block: 'center' });
  }, [parts, position]);

  useEffect(() => {
    if (!end.current) return undefined;
    const observer = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setScrolled(widened(parts, shown, 0, STEP));
    });
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [parts, shown.from, shown.to]);

  const showEarlier = () => {
    const first = element.current?.querySelector('p');
    setScrolled(widened(parts, shown, STEP, 0));
    requestAnimationFrame(() => first?.scrollIntoView());
  };
  return (
    <div class="reader" ref={element}>
      {shown.from > 0 && (
        <button class="button earlier" onClick={showEarlier}>
          Show earlier text
        </button>
      )}
      {parts.slice(shown.from, shown.to).map(({ runs, label, followsGap }, i) => (
        <Fragment key={shown.from + i}>
          {label !== undefined && <h3>{label}</h3>}
          {followsGap && <hr />}
          <p dir="auto">
            <Marked runs={runs} current={current} />
          </p>
        </Fragment>
      ))}
      {shown.to < parts.length && <div class="reader-end" ref={end} />}
    </div>
  );
}
