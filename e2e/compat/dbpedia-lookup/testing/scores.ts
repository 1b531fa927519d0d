// DBpedia Lookup's scores by its formulas, for a few short texts in ASCII. It shares nothing with the engine.

export interface Boosts {
  readonly exact?: number;
  readonly prefix?: number;
  readonly fuzzy?: number;
  readonly edits?: number;
  readonly fixed?: number;
}

/** By a document's id. One that does not match is absent. */
export type Scores = Record<string, number>;

/** A swap of neighbours is one edit. */
function edits(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const change = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, change, swap);
    }
  }
  return table[a.length][b.length];
}

export function times(factor: number | ((id: string) => number), scores: Scores): Scores {
  if (factor === 0) return {};
  const of = (id: string) => (typeof factor === 'number' ? factor : factor(id));
  return Object.fromEntries(Object.entries(scores).map(([id, score]) => [id, score * of(id)]));
}

/** The sum, for the documents in all of `required` or, if there is none, in any of `optional`. */
export function sum(optional: readonly Scores[], required: readonly Scores[] = []): Scores {
  const all = [...optional, ...required];
  const ids = all.flatMap(Object.keys).filter((id) => required.every((scores) => id in scores));
  return Object.fromEntries(ids.map((id) => [id, all.reduce((total, scores) => total + (scores[id] ?? 0), 0)]));
}

export class Field {
  /** The terms of each document that has the field. */
  private readonly documents: [id: string, terms: string[]][];

  constructor(resources: object, name: string, termsOf = (value: string) => [...value.toLowerCase().match(/\w+/g)!]) {
    this.documents = Object.entries(resources)
      .filter(([, fields]) => name in fields)
      .map(([id, fields]) => [id, [fields[name]].flat().flatMap(termsOf)]);
  }

  bm25(term: string, n = this.holders(term).length): Scores {
    const { length: count } = this.documents;
    const average = this.documents.flatMap(([, terms]) => terms).length / count;
    const scores = this.holders(term).map(([id, terms]) => {
      const f = terms.filter((each) => each === term).length;
      return [
        id,
        (Math.log(1 + (count - n + 0.5) / (n + 0.5)) * f) / (f + 1.2 * (0.25 + (0.75 * terms.length) / average)),
      ];
    });
    return Object.fromEntries(scores);
  }

  token(token: string, { exact = 10, prefix = 7, fuzzy = 1, edits: most = 2, fixed = 2 }: Boosts = {}): Scores {
    const starting = this.documents.filter(([, terms]) => terms.some((term) => term.startsWith(token)));
    const close = [...new Set(this.documents.flatMap(([, terms]) => terms))].filter(
      (term) => term.startsWith(token.slice(0, fixed)) && edits(term, token) <= most,
    );
    const n = Math.max(...close.map((term) => this.holders(term).length));
    const likeness = (term: string) => 1 - edits(term, token) / Math.min(term.length, token.length);
    return sum([
      times(exact, this.bm25(token)),
      times(prefix, Object.fromEntries(starting.map(([id]) => [id, 1]))),
      ...close.map((term) => times(fuzzy * likeness(term), this.bm25(term, n))),
    ]);
  }

  private holders(term: string) {
    return this.documents.filter(([, terms]) => terms.includes(term));
  }
}
