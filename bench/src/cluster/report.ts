import type { Requests } from './store-requests.js';

const GOAL_MS = { median: 300, p99: 1000 };

export interface Spread {
  readonly median: number;
  readonly p99: number;
  readonly max: number;
}

export interface Figures {
  readonly writes: number;
  readonly acknowledgedMs: Spread;
  readonly searchableMs: Spread;
  readonly requestsPer1000Writes: Requests;
  readonly idle?: { readonly measuredSeconds: number; readonly requestsPerHour: Requests };
}

/** By nearest rank, so each figure is one that was measured. */
export function spreadOf(values: readonly number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (percent: number) => Math.round(sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? NaN);
  return { median: at(50), p99: at(99), max: at(100) };
}

function row(title: string, cells: readonly (string | number)[]): string {
  return title.padEnd(24) + cells.map((cell) => cell.toLocaleString('en').padStart(8)).join('');
}

export function formatFigures({ acknowledgedMs, searchableMs, requestsPer1000Writes, idle }: Figures): string {
  const verdict = (rank: keyof typeof GOAL_MS) => (searchableMs[rank] <= GOAL_MS[rank] ? 'met' : 'MISSED');
  const times = ({ median, p99, max }: Spread) => [median, p99, max];
  const lines = [
    row('ms from write to', ['median', '99%', 'max']),
    row('acknowledged', times(acknowledgedMs)),
    row('searchable on a replica', times(searchableMs)),
    row('goal', [GOAL_MS.median, GOAL_MS.p99]),
    row('', [verdict('median'), verdict('p99')]),
    '',
    row('store requests', Object.keys(requestsPer1000Writes)),
    row('per 1,000 writes', Object.values(requestsPer1000Writes)),
  ];
  if (idle) {
    const basis = `scaled up from ${idle.measuredSeconds} idle seconds`;
    lines.push(`${row('per idle hour', Object.values(idle.requestsPerHour))}  (${basis})`);
  }
  return lines.join('\n');
}
