import { MAX_CODE_POINT } from './alphabet.js';
import { DEAD, type Automaton } from './automaton.js';
import { determinize, withoutDeadStates } from './determinize.js';
import { tooComplex } from './table-builder.js';

/** The state limit alone does not bound the time, because one state can be a union of thousands of expressions. */
const MAX_WORK = 1_500_000;
/** What making an expression costs, where looking at one costs 1. */
const CREATION_WORK = 10;

type Kind = 'nothing' | 'empty' | 'range' | 'concat' | 'repeat' | 'union' | 'intersection' | 'complement';

export interface Expression {
  readonly id: number;
  readonly kind: Kind;
  readonly operands: readonly Expression[];
  /** The code points of a range, or the counts of a repeat. */
  readonly min: number;
  readonly max: number;
  readonly matchesEmpty: boolean;
}

/**
 * Makes regular expressions and turns them into automata by Brzozowski's derivatives, which take intersection and
 * complement in their stride. The derivative by a character matches what may follow that character; the distinct
 * derivatives are the states. They are finitely many because equal expressions are one object and unions are sets.
 */
export class RegexpBuilder {
  readonly #all: Expression[] = [];
  readonly #byKey = new Map<string, Expression>();
  readonly #classStarts = new Set([0]);
  /** By code point, then by the id of an expression. */
  readonly #derivatives = new Map<number, Map<number, Expression>>();
  #work = 0;

  readonly nothing = this.#make('nothing', false, []);
  readonly emptyString = this.#make('empty', true, []);
  readonly anyCharacter = this.range(0, MAX_CODE_POINT);
  readonly anyString = this.repeat(this.anyCharacter, 0, Infinity);

  range(min: number, max: number): Expression {
    this.#classStarts.add(min);
    if (max < MAX_CODE_POINT) this.#classStarts.add(max + 1);
    return this.#make('range', false, [], min, max);
  }

  sequence(parts: readonly Expression[]): Expression {
    return parts.reduceRight((tail, head) => this.#concat(head, tail), this.emptyString);
  }

  repeat(operand: Expression, min: number, max: number): Expression {
    if (min > max) return this.nothing;
    if (max === 0 || operand === this.emptyString) return this.emptyString;
    const least = operand.matchesEmpty ? 0 : min;
    return this.#make('repeat', least === 0, [operand], least, max);
  }

  union(choices: readonly Expression[]): Expression {
    const operands = this.#operandSet('union', choices, this.nothing);
    if (operands.includes(this.anyString)) return this.anyString;
    if (operands.length <= 1) return operands[0] ?? this.nothing;
    const matchesEmpty = operands.some((operand) => operand.matchesEmpty);
    return this.#make('union', matchesEmpty, operands);
  }

  intersection(conditions: readonly Expression[]): Expression {
    const operands = this.#operandSet('intersection', conditions, this.anyString);
    if (operands.includes(this.nothing)) return this.nothing;
    if (operands.length <= 1) return operands[0] ?? this.anyString;
    const matchesEmpty = operands.every((operand) => operand.matchesEmpty);
    return this.#make('intersection', matchesEmpty, operands);
  }

  complement(operand: Expression): Expression {
    if (operand === this.nothing) return this.anyString;
    if (operand === this.anyString) return this.nothing;
    if (operand.kind === 'complement') return operand.operands[0];
    return this.#make('complement', !operand.matchesEmpty, [operand]);
  }

  toAutomaton(root: Expression): Automaton {
    const classStarts = Int32Array.from(this.#classStarts).sort();
    const automaton = determinize(classStarts, {
      start: root.id,
      step: (id, characterClass) => {
        const next = this.#derive(this.#all[id], classStarts[characterClass]);
        return next === this.nothing ? DEAD : next.id;
      },
      accepts: (id) => this.#all[id].matchesEmpty,
    });
    return withoutDeadStates(automaton);
  }

  #derive(expression: Expression, point: number): Expression {
    this.#spend(1);
    const { id, kind, min, max } = expression;
    if (kind === 'range') return point >= min && point <= max ? this.emptyString : this.nothing;
    let known = this.#derivatives.get(point);
    if (!known) this.#derivatives.set(point, (known = new Map<number, Expression>()));
    let derivative = known.get(id);
    if (!derivative) known.set(id, (derivative = this.#deriveCompound(expression, point)));
    return derivative;
  }

  #deriveCompound(expression: Expression, point: number): Expression {
    const { kind, operands, min, max } = expression;
    switch (kind) {
      case 'concat':
        return this.#deriveSequence(expression, point);
      case 'repeat': {
        const rest = this.repeat(operands[0], Math.max(min - 1, 0), max - 1);
        return this.#followedBy(this.#derive(operands[0], point), rest);
      }
      case 'union':
        return this.union(operands.map((operand) => this.#derive(operand, point)));
      case 'intersection':
        return this.intersection(operands.map((operand) => this.#derive(operand, point)));
      case 'complement':
        return this.complement(this.#derive(operands[0], point));
      default:
        return this.nothing;
    }
  }

  /** A loop, because a sequence can be longer than the stack is deep. */
  #deriveSequence(sequence: Expression, point: number): Expression {
    const choices: Expression[] = [];
    let rest = sequence;
    while (rest.kind === 'concat') {
      const [head, tail] = rest.operands;
      choices.push(this.#followedBy(this.#derive(head, point), tail));
      if (!head.matchesEmpty) return this.union(choices);
      rest = tail;
    }
    return this.union([...choices, this.#derive(rest, point)]);
  }

  /** Spreads the tail over a union, so that equal sets of choices are recognised however they arose. */
  #followedBy(head: Expression, tail: Expression): Expression {
    if (head.kind !== 'union') return this.#concat(head, tail);
    return this.union(head.operands.map((choice) => this.#concat(choice, tail)));
  }

  #concat(head: Expression, tail: Expression): Expression {
    if (head === this.nothing || tail === this.nothing) return this.nothing;
    if (head === this.emptyString) return tail;
    if (tail === this.emptyString) return head;
    return this.#make('concat', head.matchesEmpty && tail.matchesEmpty, [head, tail]);
  }

  #operandSet(kind: Kind, given: readonly Expression[], neutral: Expression): Expression[] {
    const operands = new Set<Expression>();
    for (const expression of given) {
      const parts = expression.kind === kind ? expression.operands : [expression];
      this.#spend(parts.length);
      for (const part of parts) if (part !== neutral) operands.add(part);
    }
    return [...operands].sort((a, b) => a.id - b.id);
  }

  #make(kind: Kind, matchesEmpty: boolean, operands: Expression[], min = 0, max = 0): Expression {
    const key = `${kind} ${min} ${max} ${operands.map((operand) => operand.id).join()}`;
    let expression = this.#byKey.get(key);
    if (!expression) {
      this.#spend(CREATION_WORK);
      expression = { id: this.#all.length, kind, operands, min, max, matchesEmpty };
      this.#all.push(expression);
      this.#byKey.set(key, expression);
    }
    return expression;
  }

  #spend(work: number): void {
    this.#work += work;
    if (this.#work > MAX_WORK) throw tooComplex();
  }
}
