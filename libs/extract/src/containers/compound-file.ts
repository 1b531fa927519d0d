import CFB from 'cfb';

/** The streams at the top of a compound file. Those further down belong to embedded objects. */
export class CompoundFile {
  private readonly container: CFB.CFB$Container;

  constructor(readonly bytes: Buffer) {
    this.container = CFB.read(bytes, { type: 'buffer' });
  }

  has(name: string): boolean {
    return CFB.find(this.container, `/${name}`) !== null;
  }

  stream(name: string): Buffer {
    const entry = CFB.find(this.container, `/${name}`);
    if (!entry) throw new Error(`its ${name} stream is missing`);
    return Buffer.from(entry.content ?? []);
  }
}
