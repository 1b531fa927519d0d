import { extractFile, failureOf } from './extract-file.js';
import type { Extraction, ExtractionFailure, SourceFile } from './extraction.js';
import type { SizeLimits } from './options.js';
import type { Matches, Pattern } from './patterns/pattern.js';
import { serve } from './process/serve.js';

export type ExtractionRequest = { file: SourceFile } & ({ limits: SizeLimits } | { patterns: readonly Pattern[] });

serve(async (request: ExtractionRequest): Promise<Extraction | Matches | ExtractionFailure> => {
  if ('limits' in request) return extractFile(request.file, request.limits);
  const { findMatches } = await import('./patterns/find-matches.js');
  return findMatches(request.file, request.patterns).catch(failureOf);
});
