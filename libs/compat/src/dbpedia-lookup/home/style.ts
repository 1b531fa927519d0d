export const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f5; --card: #fff; --ink: #18262b; --soft: #55666c; --line: #d9dfdd; --accent: #0b6477; --mark: #ffeaa0; --fault: #a52a1d; }
@media (prefers-color-scheme: dark) {
  :root { --page: #10181b; --card: #182327; --ink: #e5ecec; --soft: #9aabb0; --line: #2c3b40; --accent: #72cddd; --mark: #5a4a12; --fault: #ff9c90; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--ink); font: 1rem/1.5 system-ui, sans-serif; }
main { max-width: 46rem; margin: 0 auto; padding: clamp(1.5rem, 8vh, 5rem) 1rem 4rem; }
h1 { margin: 0; font-size: 2rem; letter-spacing: -0.02em; }
header p { margin: 0 0 1.25rem; color: var(--soft); }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
form { display: grid; grid-template-columns: 1fr auto; gap: 0.5rem; }
input, button { min-width: 0; padding: 0.7rem 1rem; border: 1px solid var(--line); border-radius: 0.6rem; background: var(--card); color: inherit; font: inherit; font-size: 1.1rem; }
button { border-color: var(--accent); background: var(--accent); color: var(--card); font-weight: 600; cursor: pointer; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
#key { grid-column: 1 / -1; }
#bar { display: flex; justify-content: space-between; gap: 1rem; margin: 0.75rem 0; color: var(--soft); font-size: 0.9rem; }
#bar a { white-space: nowrap; }
.fault { color: var(--fault); }
ol { display: grid; gap: 0.6rem; margin: 0; padding: 0; list-style: none; }
li { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0 1rem; padding: 0.9rem 1.1rem; border: 1px solid var(--line); border-radius: 0.6rem; background: var(--card); overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 1.1rem; }
.score { color: var(--soft); font-size: 0.85rem; font-variant-numeric: tabular-nums; }
.id, dl { grid-column: 1 / -1; justify-self: start; font-size: 0.9rem; }
dl { display: grid; grid-template-columns: fit-content(30%) 1fr; gap: 0.15rem 1rem; margin: 0.5rem 0 0; }
dl:empty { display: none; }
dt { color: var(--soft); }
dd { margin: 0; }
mark { border-radius: 0.2rem; background: var(--mark); color: inherit; }
`;
