/** The detector reads about this much of a text and ignores the rest. */
const SAMPLE_LENGTH = 400;
const MAX_SAMPLES = 9;

/** Passages spread evenly over a text, since its opening is often a menu, a licence or an abstract in English. */
export function samplesOf(text: string): string[] {
  const count = Math.min(MAX_SAMPLES, Math.ceil(text.length / SAMPLE_LENGTH));
  const stride = text.length / count;
  const length = Math.min(stride, SAMPLE_LENGTH);
  return Array.from({ length: count }, (_, index) => {
    const start = index * stride + (stride - length) / 2;
    return text.slice(start, start + length);
  });
}
