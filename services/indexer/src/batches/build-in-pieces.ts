import type { Problem } from '@skerry/store';
import { BuildCrash, type SegmentWork } from '../threads/segment-work.js';
import { linesOf, type BuildPart, type BuildTask, type BuiltSegment } from './build-segments.js';

/**
 * Builds a task that has killed a thread, by halves. A document that kills one even by itself becomes a failure, and
 * a batch that was only too much at once becomes several segments.
 */
export async function buildInPieces(work: SegmentWork, task: BuildTask): Promise<BuiltSegment[]> {
  let pieces = 0;
  const build = (parts: readonly BuildPart[]): Promise<BuiltSegment[]> =>
    work.build({ ...task, parts: parts.map(copyOf), pathPrefix: `${task.pathPrefix}-${pieces++}` });

  const buildOrSplit = async (documents: readonly BuildPart[]): Promise<BuiltSegment[]> => {
    try {
      return await build(documents);
    } catch (error) {
      if (!(error instanceof BuildCrash)) throw error;
      if (documents.length > 1) return buildHalves(documents);
      const failure = { reason: 'invalid', detail: `Indexing it killed a thread: ${error.message}` };
      // If even the note cannot be built, the fault is not the document's, and the job fails and is tried again.
      return build(documents.map((document) => asFailure(document, failure)));
    }
  };
  const buildHalves = async (documents: readonly BuildPart[]): Promise<BuiltSegment[]> => {
    const middle = Math.ceil(documents.length / 2);
    const first = await buildOrSplit(documents.slice(0, middle));
    return middle === documents.length ? first : [...first, ...(await buildOrSplit(documents.slice(middle)))];
  };
  return buildHalves(task.parts.flatMap(onePerDocument));
}

function onePerDocument(part: BuildPart): BuildPart[] {
  const versionAt = (place: number): number => part.firstVersion + place;
  if ('files' in part) return part.files.map((file, place) => ({ firstVersion: versionAt(place), files: [file] }));
  return [...linesOf(part.lines)].map((lines, place) => ({ firstVersion: versionAt(place), lines }));
}

/** A build takes its task's memory, which the next attempt needs again. */
function copyOf(part: BuildPart): BuildPart {
  return 'lines' in part ? { ...part, lines: new Uint8Array(part.lines) } : part;
}

function asFailure(part: BuildPart, failure: Problem): BuildPart {
  if ('lines' in part) return { ...part, failure };
  return {
    ...part,
    files: part.files.map(({ id, stamp, size, modified }) => ({ id, stamp, size, modified, failure })),
  };
}
