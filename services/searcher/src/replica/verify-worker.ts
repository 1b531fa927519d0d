import { EngineError } from '@skerry/engine';
import { Segment } from '@skerry/engine/internal';

/** An error that is thrown from this thread loses its code. */
export type Fault = Pick<EngineError, 'code' | 'message'>;

/** Reads a whole segment file, and says what is wrong with it, if anything. */
export default function findDamage(path: string): Fault | undefined {
  let segment: Segment | undefined;
  try {
    segment = Segment.open({ path });
    segment.verify();
    return undefined;
  } catch (error) {
    if (error instanceof EngineError) return { code: error.code, message: error.message };
    throw error;
  } finally {
    segment?.close();
  }
}
