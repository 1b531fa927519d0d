/** Values that are made for their first user and disposed of after their last. */
export class RefCounted<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; users: number }>();

  constructor(private readonly dispose?: (value: Value) => void) {}

  has(key: Key): boolean {
    return this.#entries.has(key);
  }

  acquire(key: Key, create: () => Value): Value {
    const entry = this.#entries.get(key) ?? { value: create(), users: 0 };
    this.#entries.set(key, entry);
    entry.users++;
    return entry.value;
  }

  release(key: Key): void {
    const entry = this.#entries.get(key);
    if (!entry) throw new Error(`${String(key)} was released more often than it was acquired.`);
    if (--entry.users > 0) return;
    this.#entries.delete(key);
    this.dispose?.(entry.value);
  }
}
