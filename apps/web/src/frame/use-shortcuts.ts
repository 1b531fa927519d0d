import { useLayoutEffect } from 'preact/hooks';

const TAKES_TYPING = 'input:not([type=checkbox]), select, textarea';

/** Runs an action for a key that is pressed by itself, anywhere but where it would be typed. */
export function useShortcuts(actions: Readonly<Record<string, () => void>>): void {
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent) => {
      const action = actions[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.target instanceof Element && event.target.matches(TAKES_TYPING)) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  });
}
