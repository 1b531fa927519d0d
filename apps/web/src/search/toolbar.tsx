import { SlidersHorizontal, X } from 'lucide-preact';
import { useNavigation } from '../address/navigation.js';
import type { Profile } from '../profile/profile.js';
import { counted, duration } from '../text/format.js';
import type { Outcome } from './run-search.js';
import { chosenKeys, isBlank, sortOf, toggled } from './search-request.js';

interface Props {
  readonly profile: Profile;
  readonly outcome: Outcome;
  readonly areFacetsOpen: boolean;
  readonly onToggleFacets: () => void;
}

/** How many results there are, their order, and the filters in force. */
export function Toolbar({ profile, outcome: { search, response }, areFacetsOpen, onToggleFacets }: Props) {
  const { address, go } = useNavigation();
  const isBrowsing = isBlank(address.query);
  const filters = profile.facets.flatMap((facet) => chosenKeys(facet, address.filters).map((key) => ({ facet, key })));
  return (
    <>
      <div class="toolbar">
        <p>
          <strong role="status">{counted(response.total, isBlank(search.query) ? profile.noun : 'result')}</strong>
          {!isBlank(search.query) && <span class="took"> in {duration(response.tookMs)}</span>}
        </p>
        {profile.facets.length > 0 && (
          <button class="button facets-button" aria-expanded={areFacetsOpen} onClick={onToggleFacets}>
            <SlidersHorizontal />
            Filters
          </button>
        )}
        {profile.sorts.length > 0 && (
          <select
            aria-label="Sort"
            value={sortOf(address, profile)}
            onChange={(event) => go({ sort: event.currentTarget.value })}
          >
            {!(isBrowsing && profile.browsingSort) && (
              <option value="">{isBrowsing ? 'As indexed' : 'Best match'}</option>
            )}
            {profile.sorts.map(({ key, label }) => (
              <option key={key} value={key}>
                {label}
              </option>
            ))}
          </select>
        )}
      </div>
      {filters.length > 0 && (
        <div class="filters" role="group" aria-label="Filters in force">
          {filters.map(({ facet, key }) => (
            <button
              class="chip chosen"
              title="Remove this filter"
              onClick={() => go({ filters: toggled(address.filters, facet, key) })}
            >
              {facet.title}: <bdi>{facet.label(key)}</bdi>
              <X />
            </button>
          ))}
          <button class="link" onClick={() => go({ filters: [] })}>
            Clear all
          </button>
        </div>
      )}
    </>
  );
}
