import type { SearchContext } from '../search/search-context.js';
import { completeValues } from './complete-values.js';
import { completeWords } from './complete-words.js';
import { checkSpelling } from './spelling.js';
import { SuggestedField } from './suggested-field.js';
import type { SuggestRequest, SuggestResult } from './suggestion.js';

/** Suggests from the context's own leaves. The request must have been checked. */
export function suggest(request: SuggestRequest, context: SearchContext): SuggestResult {
  const field = new SuggestedField(request.field, context);
  switch (request.type) {
    case 'values':
      return { suggestions: completeValues(field, request) };
    case 'words':
      return { suggestions: completeWords(field, request) };
    case 'spelling':
      return checkSpelling(field, request);
  }
}
