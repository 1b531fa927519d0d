import { Refusal } from '../extraction.js';
import { formatSize } from '../options.js';

/** What one file, with everything inside it, may still unpack to. */
export class UnpackBudget {
  private spent = 0;

  constructor(private readonly limit: number) {}

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent <= this.limit) return;
    const detail = `The file unpacks to over ${formatSize(this.limit)}. Split it, or raise the limit on unpacked size.`;
    throw new Refusal('too-large', detail);
  }
}
