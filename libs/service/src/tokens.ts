/** Injects the process's `Settings`. */
export const SETTINGS = Symbol('Settings');

/** Injects the process's `Logger`. */
export const LOGGER = Symbol('Logger');
