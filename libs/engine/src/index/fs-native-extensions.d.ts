// The package has no types at this version. This is the part that the engine uses.
declare module 'fs-native-extensions' {
  /** Takes an exclusive lock that lasts until the descriptor is closed. False if another descriptor has it. */
  export function tryLock(descriptor: number): boolean;
}
