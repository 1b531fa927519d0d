import { File } from 'lucide-preact';
import { Marked } from '../text/marked.js';
import type { Summary } from './profile.js';
import './summary-parts.css';

const KINDS = {
  pdf: /^pdf$/,
  writing: /^(docx?|odt|rtf|epub)$/,
  table: /^(xlsx?|ods|csv|tsv)$/,
  slides: /^(pptx?|odp)$/,
  web: /^(x?html?|xml|eml|json)$/,
};
const LONGEST_SHOWN = 4;

/** The name beside it says the same, so it is hidden from screen readers. */
export function Badge({ extension }: { extension: string | undefined }) {
  if (extension === undefined) return null;
  const [kind = ''] = Object.entries(KINDS).find(([, pattern]) => pattern.test(extension)) ?? [];
  return (
    <span class={`badge ${kind}`} aria-hidden="true">
      {extension && extension.length <= LONGEST_SHOWN ? extension : <File />}
    </span>
  );
}

export function Facts({ facts }: Pick<Summary, 'facts'>) {
  return (
    <p class="facts">
      {facts.map(({ label, runs }) => (
        <span class={label && 'labelled'}>
          {label && <span class="label">{label} </span>}
          <bdi>
            <Marked runs={runs} />
          </bdi>
        </span>
      ))}
    </p>
  );
}
