import type { IndexClient } from '@skerry/client';
import { useNavigation } from '../address/navigation.js';
import type { Profile } from '../profile/profile.js';
import { useAnswer } from '../server/use-answer.js';
import { focusSearchBox } from './focus.js';
import { canComplete, suggest } from './suggest.js';

const SHOWN = 5;
const PAUSE_MS = 90;
const LUCENE_EXAMPLES = ['"words near"~5', 'w?ld*', '/colou?r/', 'boost^2', 'field:[10 TO 20]'];

/** A row of a fixed height, and not a menu, which would hide the results that come as one types. */
export function Suggestions({ index, profile }: { index: IndexClient; profile: Profile }) {
  const { address, go } = useNavigation();
  const { query } = address;
  const { value, error } = useAnswer(
    query,
    async (signal) =>
      canComplete(query) ? suggest(index, profile, { type: 'words', text: query, limit: SHOWN + 1 }, signal) : [],
    PAUSE_MS,
  );
  const typed = query.toLowerCase();
  const completions = error ? [] : (value ?? []).filter((text) => text.toLowerCase() !== typed).slice(0, SHOWN);

  if (completions.length === 0) {
    return (
      <p class="suggestions examples">
        <span>You can type</span>
        {(address.syntax === 'lucene' ? LUCENE_EXAMPLES : profile.examples).map((example) => (
          <code>{example}</code>
        ))}
      </p>
    );
  }
  const choose = (text: string) => {
    // The space says that the word is finished.
    go({ query: `${text} `, doc: '' });
    focusSearchBox();
  };
  return (
    <div class="suggestions" role="group" aria-label="Suggestions">
      {completions.map((text) => {
        const known = text.toLowerCase().startsWith(typed) ? query.length : 0;
        return (
          <button key={text} class="chip" onClick={() => choose(text)}>
            <bdi>
              {text.slice(0, known)}
              <b>{text.slice(known)}</b>
            </bdi>
          </button>
        );
      })}
    </div>
  );
}
