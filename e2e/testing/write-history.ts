/** An upsert, or with no `value` a delete. */
export interface Write {
  readonly id: string;
  readonly value?: number;
  readonly began: number;
  ended: number;
  /** Set if it was acknowledged. Otherwise it may or may not be in the log. */
  sequence?: number;
}

/** What clients sent and were told, and so what an index may hold once they are done. */
export class WriteHistory {
  readonly writes: Write[] = [];
  acknowledged = 0;
  #time = 0;

  /** `send` gives the sequence, and rejects if the write was not acknowledged. */
  async record(id: string, value: number | undefined, send: () => Promise<number>): Promise<void> {
    const write: Write = { id, value, began: ++this.#time, ended: Infinity };
    this.writes.push(write);
    write.sequence = await send().catch(() => undefined);
    write.ended = ++this.#time;
    if (write.sequence !== undefined) this.acknowledged++;
  }

  /** One line for each id whose documents no order of the writes explains. */
  faultsIn(documents: readonly { id: string; value: number }[]): string[] {
    const ids = new Set([...this.writes, ...documents].map(({ id }) => id));
    return [...ids].flatMap((id) => {
      const found = documents.filter((document) => document.id === id).map(({ value }) => value);
      const writes = this.writes.filter((write) => write.id === id);
      if (found.length <= 1 && possibleValues(writes).includes(found[0])) return [];
      return `${id} has ${JSON.stringify(found)} after ${JSON.stringify(writes)}`;
    });
  }
}

/** The last batch's writes to the id, and any unanswered write that no acknowledged one is known to follow. */
function possibleValues(writes: readonly Write[]): (number | undefined)[] {
  const acknowledged = writes.filter(({ sequence }) => sequence !== undefined);
  if (acknowledged.length === 0) return [undefined, ...writes.map(({ value }) => value)];
  const last = Math.max(...acknowledged.map(({ sequence }) => sequence!));
  const isFollowed = ({ ended }: Write) => acknowledged.some(({ began }) => began > ended);
  return writes.filter((write) => (write.sequence ?? last) === last && !isFollowed(write)).map(({ value }) => value);
}
