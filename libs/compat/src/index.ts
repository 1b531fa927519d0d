// Each server that skerry stands in for is a folder here, loaded only when it is used.
export type { AddRoutes, Alone, Reads, StandInContext, Writes } from './stand-in.js';
