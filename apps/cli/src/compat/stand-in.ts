import type { AddRoutes } from '@skerry/compat';
import type { FolderPlan } from '@skerry/service';

/** The server that `skerry compat` runs the services in place of. */
export interface StandIn {
  readonly name: string;
  readonly addRoutes: AddRoutes;
  /** A path to try, which is shown at the start. */
  readonly example: string;
  /** One for each of the folders. */
  readonly folderPlans?: readonly FolderPlan[];
  readonly onListening?: (url: string) => Promise<void>;
}
