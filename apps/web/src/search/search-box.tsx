import { Search, X } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import { useNavigation } from '../address/navigation.js';
import { useShortcuts } from '../frame/use-shortcuts.js';
import { focusResult, focusSearchBox, SEARCH_BOX_ID } from './focus.js';
import './search-box.css';

export function SearchBox({ placeholder }: { placeholder: string }) {
  const { address, go } = useNavigation();
  const isLucene = address.syntax === 'lucene';
  const search = (query: string, typing: boolean) => go({ query, view: 'search', doc: '' }, { typing });
  const clear = () => {
    search('', false);
    focusSearchBox();
  };

  useShortcuts({ '/': focusSearchBox });
  useEffect(() => {
    if (address.view === 'search' && !address.doc) focusSearchBox();
  }, []);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') focusResult(1);
    else if (event.key === 'Escape') go(address.doc ? { doc: '' } : { query: '' });
    else return;
    event.preventDefault();
  };
  const submit = (event: Event) => {
    event.preventDefault();
    search(address.query, false);
    // On a phone, this puts the keyboard away.
    if (matchMedia('(pointer: coarse)').matches) document.getElementById(SEARCH_BOX_ID)?.blur();
  };
  return (
    <form class="search-box" role="search" onSubmit={submit}>
      <Search />
      <input
        id={SEARCH_BOX_ID}
        type="search"
        dir="auto"
        aria-label="Search"
        placeholder={placeholder}
        value={address.query}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onInput={(event) => search(event.currentTarget.value, true)}
        onKeyDown={onKeyDown}
      />
      {address.query && (
        <button type="button" class="icon-button" aria-label="Clear the search" tabIndex={-1} onClick={clear}>
          <X />
        </button>
      )}
      <button
        type="button"
        class="syntax"
        aria-pressed={isLucene}
        title="Read the query in Lucene's syntax, with ranges, patterns and boosts"
        onClick={() => go({ syntax: isLucene ? 'simple' : 'lucene' })}
      >
        Lucene
      </button>
    </form>
  );
}
