import type { AddRoutes } from '@skerry/compat';

/** The server that `skerry compat` runs the services in place of. */
export interface StandIn {
  readonly name: string;
  readonly addRoutes: AddRoutes;
  /** A path to try, which is shown at the start. */
  readonly example: string;
}
