import { extractFile, failureOf } from './extract-file.js';
import type { Extraction, ExtractionFailure, SourceFile } from './extraction.js';
import type { SizeLimits } from './options.js';
import type { Matches, Pattern } from './patterns/pattern.js';
import { serve } from './process/serve.js';

export type ExtractionRequest =
  { files: readonly SourceFile[]; limits: SizeLimits } | { file: SourceFile; patterns: readonly Pattern[] };
export type ExtractionReply = Extraction[] | Matches | ExtractionFailure;

/** No further file of a request is begun after this long, so that other requests get their turn. */
const TURN_MS = 5;

/** At least the first file, and as many more as fit in a turn. */
async function extractSome(files: readonly SourceFile[], limits: SizeLimits): Promise<Extraction[]> {
  const turnEnds = performance.now() + TURN_MS;
  const extractions: Extraction[] = [];
  for (const file of files) {
    extractions.push(await extractFile(file, limits));
    if (performance.now() > turnEnds) break;
  }
  return extractions;
}

serve(async (request: ExtractionRequest): Promise<ExtractionReply> => {
  if ('files' in request) return extractSome(request.files, request.limits);
  const { findMatches } = await import('./patterns/find-matches.js');
  return findMatches(request.file, request.patterns).catch(failureOf);
});
