import { checkSegment } from '../segment/check-segment.js';
import type { Deletions } from '../segment/deletions.js';
import { Segment } from '../segment/segment.js';
import {
  publishCommit,
  readCommit,
  readDeletions,
  writePendingCommit,
  type Commit,
  type CommittedSegment,
} from './commit-file.js';
import { checkDirectory, isDamage, type Directory } from './directory.js';
import { segmentFileName } from './file-names.js';
import { findGeneration, noCommitIn } from './open-commit.js';

export interface CheckOptions {
  /** Writes a commit without the damaged segments, whose documents are then lost. Default false. */
  readonly repair?: boolean;
}

export interface SegmentReport {
  readonly file: string;
  readonly liveCount: number;
  /** A sentence for each damaged part. None if the segment is sound. */
  readonly damage: readonly string[];
}

export interface RepairReport {
  /** Of the commit that it wrote. */
  readonly generation: number;
  /** The live documents of the segments that it left out, children included. */
  readonly lostCount: number;
  /** Their ids, as far as they could still be read. Where deletions were lost too, deleted ids are among them. */
  readonly lostIds: readonly string[];
}

export interface IndexReport {
  /** Of the commit that was checked. */
  readonly generation: number;
  /** Whether no segment is damaged. */
  readonly sound: boolean;
  readonly segments: readonly SegmentReport[];
  /** Present if a repair was asked for and needed. */
  readonly repair?: RepairReport;
}

/**
 * Reads every segment of the newest commit through, on the calling thread, and reports the damage.
 * A repair takes the writer's lock. It removes no file: the next writer does.
 */
export async function checkIndex(directory: Directory, { repair = false }: CheckOptions = {}): Promise<IndexReport> {
  checkDirectory(directory);
  if ((await findGeneration(directory)) === 0) throw noCommitIn(directory);
  const lock = repair ? await directory.lock() : undefined;
  try {
    const { commit, segments } = await checkNewestCommit(directory);
    const report = { generation: commit.generation, sound: segments.every(isSound), segments };
    return repair && !report.sound ? { ...report, repair: await dropDamaged(directory, commit, segments) } : report;
  } finally {
    await lock?.release();
  }
}

const isSound = ({ damage }: SegmentReport): boolean => damage.length === 0;

async function checkNewestCommit(directory: Directory): Promise<{ commit: Commit; segments: SegmentReport[] }> {
  // A segment never changes, so one that was sound with the same deletions is not read again.
  const sound = new Map<string, SegmentReport>();
  for (;;) {
    const generation = await findGeneration(directory);
    const isOvertaken = async (): Promise<boolean> => (await findGeneration(directory)) > generation;
    const commit = await readCommit(directory, generation).catch(async (error: unknown) => {
      if (!(await isOvertaken())) throw error;
    });
    if (!commit) continue;

    const segments: SegmentReport[] = [];
    for (const segment of commit.segments) {
      const report = sound.get(JSON.stringify(segment)) ?? (await checkCommitted(directory, segment));
      if (isSound(report)) sound.set(JSON.stringify(segment), report);
      segments.push(report);
    }
    // A file that a writer has removed meanwhile is no damage.
    if (segments.every(isSound) || !(await isOvertaken())) return { commit, segments };
  }
}

async function checkCommitted(directory: Directory, segment: CommittedSegment): Promise<SegmentReport> {
  const file = segmentFileName(segment.name);
  const damage: string[] = [];
  let deletions: Deletions | undefined;
  await noteDamage(damage, async () => {
    deletions = await readDeletions(directory, segment);
    if ((deletions?.count ?? 0) === segment.deleted) return;
    damage.push(`The segment has ${deletions?.count} deletions, where the commit says ${segment.deleted}.`);
  });
  await noteDamage(damage, () => void damage.push(...checkSegment(directory.source(file), deletions)));
  return { file, liveCount: segment.maxDoc - segment.deleted, damage };
}

async function noteDamage(damage: string[], check: () => Promise<void> | void): Promise<void> {
  try {
    await check();
  } catch (error) {
    if (!isDamage(error)) throw error;
    damage.push((error as Error).message);
  }
}

async function dropDamaged(
  directory: Directory,
  commit: Commit,
  reports: readonly SegmentReport[],
): Promise<RepairReport> {
  const lost = commit.segments.filter((_, index) => !isSound(reports[index]));
  const lostIds = new Set<string>();
  for (const segment of lost) await salvageIds(directory, segment, lostIds);

  const segments = commit.segments.filter((segment) => !lost.includes(segment));
  const repaired = { ...commit, generation: commit.generation + 1, committedAt: Date.now(), segments };
  await writePendingCommit(directory, repaired, []);
  await publishCommit(directory, repaired);
  const lostCount = lost.reduce((count, { maxDoc, deleted }) => count + maxDoc - deleted, 0);
  return { generation: repaired.generation, lostCount, lostIds: [...lostIds] };
}

async function salvageIds(directory: Directory, committed: CommittedSegment, ids: Set<string>): Promise<void> {
  const deletions = await readDeletions(directory, committed).catch(() => undefined);
  let segment: Segment | undefined;
  try {
    segment = Segment.open(directory.source(segmentFileName(committed.name)));
    for (let doc = 0; doc < segment.maxDoc; doc++) if (!deletions?.has(doc)) ids.add(segment.idOf(doc));
  } catch {
    // The damage has reached the ids, and the report names it already.
  } finally {
    segment?.close();
  }
}
