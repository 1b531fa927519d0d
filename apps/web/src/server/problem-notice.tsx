import { TriangleAlert } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { isOutage } from './problem.js';

interface Props {
  readonly title: string;
  readonly error: Error;
  readonly onRetry?: () => void;
  readonly children?: ComponentChildren;
}

export function ProblemNotice({ title, error, onRetry, children }: Props) {
  return (
    <div class="notice bad" role="alert">
      <TriangleAlert />
      <div>
        <strong>{title}</strong>
        <p>{isOutage(error) ? 'The server did not answer.' : error.message}</p>
        {children}
      </div>
      {onRetry && (
        <button class="button" onClick={onRetry}>
          Try again
        </button>
      )}
    </div>
  );
}
