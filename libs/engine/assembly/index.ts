// Everything that TypeScript can call. No managed object is ever made: all state is in raw memory.
export * from './memory';
