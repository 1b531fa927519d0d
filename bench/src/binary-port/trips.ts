import { closeSync, openSync, writeSync } from 'node:fs';
import { Random } from '../random.js';

const FIRST_PICKUP = Date.UTC(2024, 0, 1);
const SECONDS_IN_A_YEAR = 365 * 86_400;
const VOCABULARY = 50_000;
const ROWS_PER_WRITE = 10_000;

/** For `registerFields`. */
export const TRIP_FIELDS = {
  trip: { type: 'atom', store: true },
  vendor: { type: 'atom', facet: 'flat', store: true },
  pickup: { type: 'datetime', dateTimeFormat: 'yyyy-MM-dd HH:mm:ss', search: true, sort: true },
  passengers: { type: 'int', search: true, store: true },
  distance: { type: 'double', search: true, sort: true },
  fare: { type: 'float', search: true, sort: true, store: true },
  note: { type: 'text', store: true },
};

function tripOf(number: number, random: Random) {
  // Small numbers come far more often than large ones, as common words do.
  const word = () => `w${random.below(1 + random.below(1 + random.below(VOCABULARY))).toString(36)}`;
  const words = Array.from({ length: 5 + random.below(16) }, word);
  return {
    trip: `T${number}`,
    vendor: `V${random.below(20)}`,
    pickup: FIRST_PICKUP + 1000 * random.below(SECONDS_IN_A_YEAR),
    passengers: 1 + random.below(6),
    distance: random.below(30_000) / 1000,
    fare: random.below(20_000) / 100,
    note: words.join(random.below(10) === 0 ? ', ' : ' '),
  };
}

/** Writes the same trips as CSV, and as the JSON Lines that the engine takes fastest: with ids, and dates as numbers. */
export function writeTrips(count: number, csvPath: string, jsonPath: string): void {
  const random = new Random(1);
  const [csv, json] = [openSync(csvPath, 'w'), openSync(jsonPath, 'w')];
  writeSync(csv, `${Object.keys(TRIP_FIELDS).join()}\n`);
  for (let first = 0; first < count; first += ROWS_PER_WRITE) {
    const trips = Array.from({ length: Math.min(ROWS_PER_WRITE, count - first) }, (_, i) => tripOf(first + i, random));
    const rows = trips.map((trip) => {
      const pickup = new Date(trip.pickup).toISOString().slice(0, 19).replace('T', ' ');
      const note = trip.note.includes(',') ? `"${trip.note}"` : trip.note;
      return `${Object.values({ ...trip, pickup, note }).join()}\n`;
    });
    const lines = trips.map(
      (trip, i) => `${JSON.stringify({ id: (first + i).toString(36).padStart(8, '0'), ...trip })}\n`,
    );
    writeSync(csv, rows.join(''));
    writeSync(json, lines.join(''));
  }
  closeSync(csv);
  closeSync(json);
}
