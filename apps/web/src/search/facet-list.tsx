import type { SearchResponse } from '@skerry/client';
import { Folder, FolderOpen } from 'lucide-preact';
import { useState } from 'preact/hooks';
import type { Filter } from '../address/address.js';
import { useNavigation } from '../address/navigation.js';
import { type Facet, optionsOf } from '../profile/facets.js';
import { own } from '../profile/profile.js';
import { grouped } from '../text/format.js';
import { chosenKeys, toggled } from './search-request.js';
import './facet-list.css';

const SHOWN_AT_FIRST = 6;

interface Props {
  readonly facet: Facet;
  readonly response: SearchResponse;
  /** The filters that the counts are for, which lag behind the address while a search runs. */
  readonly counted: readonly Filter[];
}

export function FacetList({ facet, response, counted }: Props) {
  const { address, go } = useNavigation();
  const [isExpanded, setExpanded] = useState(false);
  const isPath = facet.choice === 'path';
  const chosen = chosenKeys(facet, isPath ? counted : address.filters);
  const options = optionsOf(facet, own(response.facets, facet.field) ?? [], chosen);
  if (options.length + chosen.length === 0) return null;

  const toggle = (key: string) => go({ filters: toggled(address.filters, facet, key) });
  const isLong = options.length > SHOWN_AT_FIRST + 1;
  const shown = options.filter(({ isChosen }, i) => isChosen || isExpanded || !isLong || i < SHOWN_AT_FIRST);
  const path = (isPath && chosen[0]?.split('/')) || [];
  const above = path.map((_, depth) => path.slice(0, depth + 1).join('/'));
  return (
    <fieldset class="facet">
      <legend>{facet.title}</legend>
      {above.map((key) => (
        <button key={key} class="option" aria-pressed={key === chosen[0]} onClick={() => toggle(key)}>
          <FolderOpen />
          <bdi>{facet.label(key)}</bdi>
        </button>
      ))}
      <div class={above.length > 0 ? 'below' : undefined}>
        {shown.map(({ key, count, isChosen }) => {
          const text = (
            <>
              <bdi title={facet.label(key)}>{facet.label(key)}</bdi> <span class="count">{grouped(count)}</span>
            </>
          );
          return isPath ? (
            <button key={key} class="option" onClick={() => toggle(key)}>
              <Folder />
              {text}
            </button>
          ) : (
            <label key={key} class="option">
              <input type="checkbox" checked={isChosen} onChange={() => toggle(key)} />
              {text}
            </label>
          );
        })}
      </div>
      {isLong && (
        <button class="link more" aria-expanded={isExpanded} onClick={() => setExpanded(!isExpanded)}>
          {isExpanded ? 'Show fewer' : `Show ${options.length - SHOWN_AT_FIRST} more`}
        </button>
      )}
    </fieldset>
  );
}
