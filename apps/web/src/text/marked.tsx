import type { Run } from './runs.js';

/** Users' text is only ever a text node: the page asks for offsets, and never for the API's HTML. */
export function Marked({ runs, current }: { runs: readonly Run[]; current?: number }) {
  return (
    <>
      {runs.map(({ text, match }) =>
        match === undefined ? text : <mark aria-current={match === current || undefined}>{text}</mark>,
      )}
    </>
  );
}
