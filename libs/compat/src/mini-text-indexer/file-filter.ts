const literal = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** The ways in which `part` can be in `start` followed by a path, as expressions over that path. */
function withinWholePath(part: string, start: string): string[] {
  if (start.includes(part)) return ['^'];
  const ways = [literal(part)];
  for (let length = 1; length < part.length; length++) {
    if (start.endsWith(part.slice(0, length))) ways.push(`^${literal(part.slice(length))}`);
  }
  return ways;
}

/**
 * A regular expression for the paths below a root that `filePatterns` selects. A pattern is a part of the file's name,
 * or with a slash a part of its whole path, which begins with `start`.
 */
export function fileFilter(filePatterns: readonly string[], start: string): string {
  const ways = filePatterns.flatMap((part) =>
    part.includes('/') ? withinWholePath(part, start) : [`${literal(part)}[^/]*$`],
  );
  return ways.length > 0 ? ways.join('|') : '(?!)';
}
