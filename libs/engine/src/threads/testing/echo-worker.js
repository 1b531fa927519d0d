import { EngineError } from '../../../dist/errors.js';
import { checkDeadline } from '../../../dist/search/deadline.js';
import { answerCalls } from '../../../dist/threads/answer-calls.js';

answerCalls({
  echo: (value) => value,
  refuse() {
    throw new EngineError('query-syntax', 'Expected a term.', { position: 7 });
  },
  exit: () => process.exit(3),
  /** Ends only when it is told to. */
  heed(flag) {
    for (; ; Atomics.wait(flag, 0, 0, 5)) checkDeadline();
  },
  /** Says that it has begun, and never ends. */
  ignore(flag) {
    Atomics.store(flag, 1, 1);
    Atomics.wait(flag, 0, 0);
  },
  /** Blocks until the test sets the flag. */
  wait: (flag) => Atomics.wait(flag, 0, 0),
});
