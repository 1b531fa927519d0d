import type { IndexStatus } from '@skerry/client';
import { HOME } from '../address/address.js';
import { Link, useNavigation } from '../address/navigation.js';
import { holdsFiles } from '../profile/files-profile.js';
import { SearchBox } from '../search/search-box.js';
import type { Health } from '../status/health.js';
import { counted } from '../text/format.js';
import logo from './logo.svg';
import { ThemeButton } from './theme-button.js';
import './top-bar.css';

interface Props {
  readonly indexes?: readonly IndexStatus[];
  readonly current?: IndexStatus;
  readonly health?: Health;
}

export function TopBar({ indexes = [], current, health }: Props) {
  const { address, go } = useNavigation();
  return (
    <header class="top-bar">
      <Link to={{ ...HOME, index: address.index }} class="brand">
        <img src={logo} alt="" width={30} height={30} />
        skerry
      </Link>
      {current && (
        <SearchBox placeholder={`Search ${counted(current.documents, holdsFiles(current) ? 'file' : 'document')}`} />
      )}
      <nav aria-label="Server">
        {current && indexes.length > 1 && (
          <select
            aria-label="Index"
            value={current.name}
            onChange={(event) => go({ ...HOME, query: address.query, index: event.currentTarget.value })}
          >
            {indexes.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        )}
        {health && (
          <Link to={{ view: 'status' }} class={`health ${health.tone}`} isCurrent={address.view === 'status'}>
            {health.tone === 'good' ? 'Status' : health.text}
          </Link>
        )}
        <ThemeButton />
      </nav>
    </header>
  );
}
