import { lengthFactor } from '../codec/postings-format';

/** How one term or phrase scores in one segment. src/search/weights/bm25.ts works out the numbers. */
@unmanaged
export class Bm25 {
  /** Boost times idf. Where `norms` is 0, this is the whole score. */
  weight: f32;
  /** Makes the segment's peaks, which were worked out with its own average length, hold for the whole index's. */
  peakScale: f32;
  norms: usize;
  lengthFactors: usize;

  @inline static at(pointer: usize): Bm25 {
    return changetype<Bm25>(pointer);
  }

  @inline get isConstant(): bool {
    return this.norms === 0;
  }

  @inline factorOf(doc: i32): f32 {
    return lengthFactor(this.lengthFactors, this.norms, doc);
  }

  /** Written as Lucene writes it, so that rounding never makes a score fall as the product rises. */
  @inline ofProduct(product: f32): f32 {
    return this.weight - this.weight / (1 + product);
  }

  @inline score(doc: i32, freq: f32): f32 {
    return this.ofProduct(freq * this.factorOf(doc));
  }

  @inline bound(peak: f32): f32 {
    return this.ofProduct(peak * this.peakScale);
  }

  @inline scoreFour(docs: usize, freqs: v128): v128 {
    let factors = f32x4.splat(this.factorOf(load<i32>(docs)));
    factors = f32x4.replace_lane(factors, 1, this.factorOf(load<i32>(docs, 4)));
    factors = f32x4.replace_lane(factors, 2, this.factorOf(load<i32>(docs, 8)));
    factors = f32x4.replace_lane(factors, 3, this.factorOf(load<i32>(docs, 12)));
    const weights = f32x4.splat(this.weight);
    const products = f32x4.mul(f32x4.convert_i32x4_s(freqs), factors);
    return f32x4.sub(weights, f32x4.div(weights, f32x4.add(f32x4.splat(1), products)));
  }
}

export const BM25_BYTES: i32 = offsetof<Bm25>();

export function setBm25(pointer: usize, weight: f32, peakScale: f32, norms: usize, lengthFactors: usize): void {
  const bm25 = Bm25.at(pointer);
  bm25.weight = weight;
  bm25.peakScale = peakScale;
  bm25.norms = norms;
  bm25.lengthFactors = lengthFactors;
}
