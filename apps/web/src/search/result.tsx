import type { SearchHit } from '@skerry/client';
import { Link, useNavigation } from '../address/navigation.js';
import type { Profile } from '../profile/profile.js';
import { Badge, Facts } from '../profile/summary-parts.js';
import { fieldLabel } from '../text/format.js';
import { withoutMarkdown } from '../text/markdown.js';
import { Marked } from '../text/marked.js';
import { snippetOf } from '../text/runs.js';
import { MOST_SNIPPETS, SNIPPET_LENGTH } from './search-request.js';
import './result.css';

export function Result({ hit, profile }: { hit: SearchHit; profile: Profile }) {
  const { address } = useNavigation();
  const { title, subtitle, shownFields, badge, facts, opening, isMarkdown } = profile.summarize(hit);
  const snippets = Object.entries(hit.passages ?? {})
    .filter(([field]) => !shownFields.includes(field))
    .slice(0, MOST_SNIPPETS);
  return (
    <li class="result" data-id={hit.id}>
      <Badge extension={badge} />
      <div>
        <h2>
          <Link to={{ doc: hit.id }} isCurrent={address.doc === hit.id}>
            <bdi>
              <Marked runs={title} />
            </bdi>
          </Link>{' '}
          {subtitle && (
            <bdi class="subtitle">
              <Marked runs={subtitle} />
            </bdi>
          )}
        </h2>
        {snippets.map(([field, passages]) => (
          <p class="snippet" dir="auto">
            {field !== (profile.bodyField ?? field) && <span class="label">{fieldLabel(field)}: </span>}
            <Marked runs={snippetOf(isMarkdown ? passages.map(withoutMarkdown) : passages, SNIPPET_LENGTH)} />
          </p>
        ))}
        {snippets.length === 0 && opening && (
          <p class="snippet" dir="auto">
            {opening.slice(0, SNIPPET_LENGTH * 3)}
          </p>
        )}
        <Facts facts={facts} />
      </div>
    </li>
  );
}
