import picocolors from 'picocolors';

export type Colors = ReturnType<typeof picocolors.createColors>;

export const isTerminal = (stream: { isTTY?: boolean }, env = process.env) =>
  stream.isTTY === true && env.TERM !== 'dumb';

/** Functions that colour text for `stream`, or leave it alone if that is no terminal or NO_COLOR is set. */
export function colorsFor(stream: { isTTY?: boolean }, env = process.env): Colors {
  return picocolors.createColors(isTerminal(stream, env) && !env.NO_COLOR);
}
