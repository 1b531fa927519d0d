import type { GivenSettings } from '@skerry/service/startup';
import type { StandIn } from './stand-in.js';

export interface StandInRun extends StandIn {
  readonly settings: GivenSettings;
  /** Real paths, to keep the index `files` in step with. */
  readonly folders: readonly string[];
}

/** Runs what `skerry serve` runs, with another server's routes. */
export async function runStandIn({ settings, folders, ...standIn }: StandInRun): Promise<void> {
  const { launch } = await import('../serve/serve.js');
  await launch('serve', settings, folders, standIn);
}
