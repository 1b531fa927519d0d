import { Moon, Sun } from 'lucide-preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { forgetSaved, readSaved, save } from './saved.js';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = () => (prefersDark.matches ? 'dark' : 'light');

/** The page follows the system until the other theme is chosen, and again once the system's own is. */
export function ThemeButton() {
  const [system, setSystem] = useState(systemTheme);
  const [chosen, setChosen] = useState(() => readSaved('theme'));
  const theme = chosen ?? system;
  const other = theme === 'dark' ? 'light' : 'dark';

  useLayoutEffect(() => {
    const follow = () => setSystem(systemTheme());
    prefersDark.addEventListener('change', follow);
    return () => prefersDark.removeEventListener('change', follow);
  }, []);
  useLayoutEffect(() => void (document.documentElement.dataset.theme = chosen ?? 'system'), [chosen]);

  const toggle = () => {
    if (other === system) forgetSaved('theme');
    else save('theme', other, 'localStorage');
    setChosen(other === system ? undefined : other);
  };
  return (
    <button class="icon-button" aria-label={`Use the ${other} theme`} title={`Use the ${other} theme`} onClick={toggle}>
      {theme === 'dark' ? <Sun /> : <Moon />}
    </button>
  );
}
