import type { Spread } from '../spread.js';
import type { Requests } from './store-requests.js';

const GOAL_MS = { median: 300, p99: 1000 };

export interface Figures {
  readonly writes: number;
  readonly acknowledgedMs: Spread;
  readonly searchableMs: Spread;
  readonly requestsPer1000Writes: Requests;
  readonly idle?: { readonly measuredSeconds: number; readonly requestsPerHour: Requests };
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
