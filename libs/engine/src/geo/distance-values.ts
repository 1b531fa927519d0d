import { EngineError } from '../errors.js';
import type { LeafValues, ValueSource } from '../expression/leaf-values.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { GeoPoint } from '../schema/column-value.js';
import type { Segment } from '../segment/segment.js';
import { boxAround, isGeoPoint } from './grid-box.js';

const NO_POINTS: LeafValues = { fill: (_, size, out) => void heap.f64.fill(Infinity, out >> 3, (out >> 3) + size) };

/** The metres from a place to each document's nearest point, or infinity if it has none. */
export class DistanceValues implements ValueSource {
  readonly needsScores = false;

  constructor(
    private readonly field: string,
    private readonly origin: GeoPoint,
  ) {
    if (!isGeoPoint(origin)) {
      throw new EngineError('invalid-argument', 'An origin must be {"lat": -90 to 90, "lon": -180 to 180}.');
    }
  }

  forSegment(segment: Segment): LeafValues {
    const entry = segment.field(this.field)?.entry;
    if (entry?.type !== 'geo' || !entry.column) return NO_POINTS;
    const column = segment.cache.pinSection(entry.column);
    const { origin } = this;
    return {
      fill(batch, size, out, worst = Infinity) {
        const { south, west, height, width } = boxAround(origin, worst);
        kernels.fillDistances(column, batch, size, out, origin.lat, origin.lon, south, west, height, width);
      },
    };
  }
}
