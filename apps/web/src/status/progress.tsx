import type { IndexStatus } from '@skerry/client';
import { counted, grouped } from '../text/format.js';
import './progress.css';

export function Progress({ status: { documents, pending } }: { status: IndexStatus }) {
  if (!pending) return null;
  return (
    <div class="progress">
      <p>
        <strong>Still indexing.</strong> {grouped(documents)} searchable, {counted(pending, 'change')} to go.
      </p>
      <progress aria-label="Indexing" value={documents} max={documents + pending} />
    </div>
  );
}
