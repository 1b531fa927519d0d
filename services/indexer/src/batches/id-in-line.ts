const LONGEST_ID = 4096;
const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const OPENERS = [0x5b, 0x7b];
const CLOSERS = [0x5d, 0x7d];
/** A key, and a string or an integer. The longest escape takes six bytes. */
const MEMBER = /^("(?:[^"\\]|\\.)*")\s*:\s*("(?:[^"\\]|\\.)*"|-?\d+(?=\s*[,}]))/;
const MEMBER_BYTES = 6 * LONGEST_ID + 64;
const LONGEST_KEY_BYTES = '"\\u0069\\u0064"'.length;

/**
 * The id of a JSON object that could not be indexed, if it has a usable one. The line is not parsed, because parsing
 * it may be just what ran out of memory.
 */
export function idInLine(line: Uint8Array): string | undefined {
  let depth = 0;
  for (let at = 0; at < line.length; at++) {
    const byte = line[at]!;
    if (OPENERS.includes(byte)) depth++;
    if (CLOSERS.includes(byte)) depth--;
    if (byte !== QUOTE) continue;
    const start = at++;
    while (at < line.length && line[at] !== QUOTE) at += line[at] === BACKSLASH ? 2 : 1;
    const id = depth === 1 && at - start < LONGEST_KEY_BYTES && idIn(line.subarray(start, start + MEMBER_BYTES));
    if (id) return id;
  }
  return undefined;
}

function idIn(member: Uint8Array): string | undefined {
  const [, key = '""', value = '""'] = MEMBER.exec(new TextDecoder().decode(member)) ?? [];
  try {
    if (JSON.parse(key) !== 'id') return undefined;
    const id = value.startsWith('"') ? (JSON.parse(value) as string) : value;
    return id.length <= LONGEST_ID && id.isWellFormed() ? id : undefined;
  } catch {
    return undefined;
  }
}
