export { flipBit, inNextFormat } from './damage.js';
export { ManualClock } from './manual-clock.js';
export { MemoryStore, type Intercept, type StoreCall } from './memory-store.js';
export { temporaryDirectory } from './temporary-directory.js';
