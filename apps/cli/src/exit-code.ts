/** What scripts can tell from the exit code. Success, with or without results, is 0. */
export const ExitCode = {
  failure: 1,
  usage: 2,
  /** An import finished, but some of its records were rejected. */
  rejectedRecords: 3,
  /** A check found damage, and it is still there. */
  damaged: 4,
  /** A check repaired the store, and something was lost. */
  repairedWithLoss: 5,
  /** No server answered, or it cannot answer now. It is worth trying again. */
  unavailable: 6,
  /** The key is missing, wrong, or only for searching. */
  refused: 7,
  noIndex: 8,
} as const;
