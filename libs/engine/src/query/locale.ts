/** A collator takes the machine's own locale for one that it does not know, and parts would then disagree. */
export function isKnownLocale(value: unknown): boolean {
  try {
    return typeof value === 'string' && Intl.Collator.supportedLocalesOf(value).length > 0;
  } catch {
    return false;
  }
}
