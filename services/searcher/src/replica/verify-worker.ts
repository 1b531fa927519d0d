import { EngineError } from '@skerry/engine';
import { Segment } from '@skerry/engine/internal';

/** Reads a whole segment file, and says what is wrong with it, if anything. */
export default function findDamage(path: string): string | undefined {
  let segment: Segment | undefined;
  try {
    segment = Segment.open({ path });
    segment.verify();
    return undefined;
  } catch (error) {
    if (error instanceof EngineError) return error.message;
    throw error;
  } finally {
    segment?.close();
  }
}
