/** The conditions under which this process should be sent requests. */
export class Readiness {
  private readonly conditions = new Map<string, () => boolean>();

  require(name: string, isMet: () => boolean): void {
    this.conditions.set(name, isMet);
  }

  /** The names of the conditions that do not hold now. */
  unmet(): string[] {
    return [...this.conditions].filter(([, isMet]) => !isMet()).map(([name]) => name);
  }
}
