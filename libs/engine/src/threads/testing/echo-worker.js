import { EngineError } from '../../../dist/errors.js';
import { answerCalls } from '../../../dist/threads/answer-calls.js';

answerCalls({
  echo: (value) => value,
  refuse() {
    throw new EngineError('query-syntax', 'Expected a term.', { position: 7 });
  },
  exit: () => process.exit(3),
  /** Blocks until the test sets the flag. */
  wait: (flag) => Atomics.wait(flag, 0, 0),
});
