import type { IndexRepair, IndexReport, StoreReport } from '@skerry/store';
import { counted, grouped } from '../terminal/wording.js';

const IDS_SHOWN = 20;

/** `lost` is a repair that cost something. */
export type Outcome = 'sound' | 'damaged' | 'repaired' | 'lost';

const batches = (count: number) => (count === 1 ? '1 batch' : `${grouped(count)} batches`);

export function outcomeOf({ sound, catalog, indexes }: StoreReport): Outcome {
  if (sound) return 'sound';
  if ([catalog, ...indexes].some(({ damage, repair }) => damage.length > 0 && !repair)) return 'damaged';
  return catalog.repair || indexes.some(({ repair }) => repair && lossesOf(repair).length > 0) ? 'lost' : 'repaired';
}

export function reportLines(report: StoreReport, triedRepair: boolean): string[] {
  const { store, catalog, indexes } = report;
  const lines = catalog.damage.map(({ detail }) => detail);
  if (catalog.repair) {
    const change = 'a new field or snapshot, the deletion of one or of an index, or only a step of garbage collection';
    lines.push(`The catalogue has gone back one revision. Lost: its last change, which was ${change}.`);
  }
  const verdicts = {
    sound: 'is sound.',
    repaired: 'is repaired, and nothing was lost.',
    lost: 'is repaired. Send what was lost again. Lost files are read again when their folders are next served.',
    damaged: triedRepair
      ? 'is damaged beyond repair. Restore a backup.'
      : 'is damaged. Restore a backup, or stop the servers and run this again with --repair.',
  };
  return [...lines, ...indexes.flatMap(indexLines), `The store ${store} ${verdicts[outcomeOf(report)]}`];
}

function indexLines(index: IndexReport): string[] {
  const { name, generation, documents = 0, segments = 0, pendingBatches = 0, damage, repair } = index;
  const waiting = pendingBatches > 0 ? `, ${batches(pendingBatches)} to be indexed` : '';
  const contents =
    generation === undefined
      ? 'no generation can be read'
      : `${counted(documents, 'document')} in ${counted(segments, 'segment')} at generation ${generation}${waiting}`;
  const details = [...damage.map(({ detail }) => detail), ...(repair ? repairLines(repair) : [])];
  return [`${name}: ${contents}`, ...details.map((line) => `  ${line}`)];
}

function repairLines(repair: IndexRepair): string[] {
  const { generation, replayedBatches } = repair;
  const replay = replayedBatches > 0 ? ` An indexer will apply ${batches(replayedBatches)} from the log again.` : '';
  return [`Repaired as generation ${generation}.${replay}`, ...lossesOf(repair).map((loss) => `Lost: ${loss}`)];
}

function lossesOf({ lostCount, lostIds, lostBatches, lostSnapshots, lostNotes }: IndexRepair): string[] {
  const more = lostIds.length > IDS_SHOWN ? `, and ${grouped(lostIds.length - IDS_SHOWN)} more that --json lists` : '';
  const ids = lostIds.slice(0, IDS_SHOWN).map((id) => JSON.stringify(id));
  const which = ids.length > 0 ? `The ids that can be read: ${ids.join(', ')}${more}.` : 'No id can be read.';
  return [
    ...(lostCount > 0 ? [`${counted(lostCount, 'document')}. ${which}`] : []),
    ...lostBatches.map(({ sequence, operations }) => {
      const size = operations === undefined ? '' : `, which held ${counted(operations, 'operation')}`;
      return `the writes that were acknowledged with sequence ${sequence}${size}.`;
    }),
    ...lostSnapshots.map((name) => `the snapshot ${JSON.stringify(name)}.`),
    ...(lostNotes > 0 ? [`${counted(lostNotes, 'note')} of failures and of files' stamps.`] : []),
  ];
}
