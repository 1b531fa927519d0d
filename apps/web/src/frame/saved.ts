type Name = 'key' | 'theme';
type Place = 'sessionStorage' | 'localStorage';

const PLACES: readonly Place[] = ['sessionStorage', 'localStorage'];

/** A browser that blocks cookies refuses these too. The page then works, and remembers nothing. */
function withStorage<T>(place: Place, use: (storage: Storage) => T): T | undefined {
  try {
    return use(window[place]);
  } catch {
    return undefined;
  }
}

export function readSaved(name: Name): string | undefined {
  return (
    PLACES.map((place) => withStorage(place, (storage) => storage.getItem(`skerry.${name}`))).find(Boolean) ?? undefined
  );
}

export function forgetSaved(name: Name): void {
  for (const place of PLACES) withStorage(place, (storage) => storage.removeItem(`skerry.${name}`));
}

export function save(name: Name, value: string, place: Place): void {
  forgetSaved(name);
  withStorage(place, (storage) => storage.setItem(`skerry.${name}`, value));
}
