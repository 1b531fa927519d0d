import { FileQuestion, FileWarning, Info } from 'lucide-preact';
import { EmptyState } from '../frame/empty-state.js';
import type { LoadedDocument } from './load-document.js';
import { type Position, Reader } from './reader.js';

interface Props {
  readonly loaded: LoadedDocument;
  readonly position: Position;
  readonly onWantAll: () => void;
}

export function DocumentText({ loaded: { text, isExcerpt, failure }, position, onWantAll }: Props) {
  if (failure) {
    return (
      <EmptyState icon={FileWarning} title="This file gave no text">
        <p>{failure.detail}</p>
      </EmptyState>
    );
  }
  if (text.length === 0 && !isExcerpt) return <EmptyState icon={FileQuestion} title="There is no text in it" />;
  return (
    <>
      {isExcerpt && (
        <div class="notice excerpt">
          <Info />
          <p>This file is large{text.length > 0 && ', so only its best passages are shown'}.</p>
          <button class="button" onClick={onWantAll}>
            Load all of it
          </button>
        </div>
      )}
      <Reader key={isExcerpt} parts={text} position={position} />
    </>
  );
}
