import { constants } from 'node:os';

/** One Ctrl+C under `npm start` arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 500;

const SIGNAL_EXIT_BASE = 128;

/** Resolves at the first SIGTERM or SIGINT, so that the caller can drain. A later one ends the process at once. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    for (const signal of ['SIGTERM', 'SIGINT'] as const) {
      process.on(signal, () => {
        firstAt ??= performance.now();
        if (performance.now() - firstAt > ECHO_MS) process.exit(SIGNAL_EXIT_BASE + constants.signals[signal]);
        resolve();
      });
    }
  });
}
