import { expect, test } from 'vitest';
import { SkerryError } from './error.js';
import { upsertInBatches } from './upsert.js';

test.for([0, 1])('a refusal after %i batches says whether anything was written', async (taken) => {
  let sequence = 0;
  const send = async () => {
    if (sequence === taken) throw new SkerryError('overloaded', 'Try again later.', { mayHaveWritten: false });
    return { sequence: ++sequence, accepted: 1, rejected: [] };
  };
  await expect(upsertInBatches([{ n: 1 }, { n: 2 }], send, { batchSize: 1 })).rejects.toMatchObject({
    mayHaveWritten: taken > 0,
    written: { accepted: taken },
  });
});
