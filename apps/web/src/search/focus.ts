export const SEARCH_BOX_ID = 'search-box';

export function focusSearchBox(): void {
  document.getElementById(SEARCH_BOX_ID)?.focus();
}

const resultLinks = () => [...document.querySelectorAll<HTMLElement>('.result a')];

/** Moves by one result. Above the first is the search box. */
export function focusResult(step: 1 | -1): void {
  const links = resultLinks();
  const next = links.findIndex((link) => link === document.activeElement) + step;
  if (next < 0) return focusSearchBox();
  links[next]?.focus({ preventScroll: true });
  links[next]?.closest('.result')?.scrollIntoView({ block: 'nearest' });
}

/** Gives the focus back to the result whose document is being closed. */
export function focusResultOf(id: string): void {
  const link = resultLinks().find((each) => each.closest<HTMLElement>('.result')?.dataset.id === id);
  link?.focus({ preventScroll: true });
}
