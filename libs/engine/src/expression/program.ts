import type { Operation } from '../../build/kernels.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { kernels } from '../kernels/kernels.js';
import { allocateForLeaf } from '../search/workspace.js';
import type { Segment } from '../segment/segment.js';
import type { LeafValues, ValueSource } from './leaf-values.js';

export type OperationName = keyof typeof Operation;

/** One operation of a checked expression. Expressions that use the same virtual field share its steps. */
export interface Step {
  readonly operation: OperationName;
  readonly operands: readonly Step[];
  readonly constant?: number;
  /** The field whose column it reads. */
  readonly field?: string;
}

/** WebAssembly exports each member of an enum under a dotted name. */
const codes = kernels as unknown as Record<`Operation.${OperationName}`, { value: Operation }>;
const registers = new GrowableBuffer();

/** An expression as the steps that assembly/expression/program.ts runs. */
export class Program implements ValueSource {
  readonly needsScores: boolean;
  /** Each step's number. Operands come before their users. */
  private readonly steps = new Map<Step, number>();

  constructor(result: Step) {
    this.add(result);
    this.needsScores = [...this.steps.keys()].some(({ operation }) => operation === 'score');
  }

  forSegment(segment: Segment): LeafValues {
    const { steps } = this;
    const program = allocateForLeaf(steps.size * kernels.STEP_BYTES.value);
    for (const [step, index] of steps) {
      const { operation, column } = bind(step, segment);
      const [a = 0, b = 0, c = 0, d = 0] = step.operands.map((operand) => steps.get(operand));
      kernels.setStep(program, index, codes[`Operation.${operation}`].value, step.constant ?? 0, column);
      kernels.setOperands(program, index, a, b, c, d);
    }
    const registerBytes = steps.size * kernels.REGISTER_BYTES.value;
    return {
      fill: (batch, size, out) =>
        kernels.runProgram(program, steps.size, registers.reserve(registerBytes), batch, size, out),
    };
  }

  private add(step: Step): void {
    if (this.steps.has(step)) return;
    for (const operand of step.operands) this.add(operand);
    this.steps.set(step, this.steps.size);
  }
}

/** The segment says how a field is stored, so that a searcher needs no schema. */
function bind({ operation, field }: Step, segment: Segment): { operation: OperationName; column: number } {
  const entry = field === undefined ? undefined : segment.field(field)?.entry;
  const fits = operation === 'distance' ? entry?.type === 'geo' : entry?.type !== 'geo' && entry?.type !== 'keyword';
  if (!entry?.column || !fits) return { operation, column: 0 };
  return {
    operation: entry.type === 'double' ? 'doubleField' : operation,
    column: segment.cache.pinSection(entry.column),
  };
}
