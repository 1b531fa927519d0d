/** What scripts can tell from the exit code. Success, with or without results, is 0. */
export const ExitCode = {
  failure: 1,
  usage: 2,
  /** An import finished, but some of its records were rejected. */
  rejectedRecords: 3,
} as const;
