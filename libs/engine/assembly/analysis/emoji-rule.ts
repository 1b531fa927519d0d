// The emoji sequences of UTS #51. A joiner or a tag is also an extending mark, so the same characters can be read in
// several ways: the rule keeps a set of states, one bit for each.
import { Break, breakOf, EMOJI, TAKES_SKIN_TONE } from './characters';
import { codePoint, entry, lookFrom, readCharacter, readEnd } from './lookahead';

const JOINER: u32 = 0x200d;
const KEYCAP: u32 = 0x20e3;
const TEXT_STYLE: u32 = 0xfe0e;
const EMOJI_STYLE: u32 = 0xfe0f;
const FIRST_TAG: u32 = 0xe0020;
const CANCEL_TAG: u32 = 0xe007f;

const WANTS_PICTURE = 1 << 0;
const WANTS_SKIN_TONE = 1 << 1;
const IN_PICTURE = 1 << 2;
const IN_SKIN_TONE = 1 << 3;
const STYLED = 1 << 4;
const IN_TAGS = 1 << 5;
const TAGS_ENDED = 1 << 6;
const IN_KEY = 1 << 7;
const KEY_STYLED = 1 << 8;
const IN_KEYCAP = 1 << 9;
/** In a picture that takes a skin tone. */
const IN_BASE = 1 << 10;

const ELEMENT_ENDED = IN_PICTURE | IN_SKIN_TONE | STYLED;
const COMPLETE = ELEMENT_ENDED | TAGS_ENDED | IN_KEYCAP;

/** The states after the character just read. Tags may follow only the first element of a sequence. */
function follow(states: i32, inFirstElement: bool): i32 {
  const kind = breakOf(entry);
  if (entry & EMOJI) {
    if (!(states & WANTS_PICTURE)) return 0;
    return entry & TAKES_SKIN_TONE ? IN_PICTURE | IN_BASE : IN_PICTURE;
  }
  if (kind === Break.SkinTone) return states & (WANTS_SKIN_TONE | IN_BASE) ? IN_SKIN_TONE : 0;
  if (kind !== Break.Extend || codePoint === TEXT_STYLE) return 0;
  if (codePoint === EMOJI_STYLE) return (states & IN_PICTURE ? STYLED : 0) | (states & IN_KEY ? KEY_STYLED : 0);

  let next = states & (IN_PICTURE | IN_BASE | IN_SKIN_TONE | IN_KEY | IN_KEYCAP);
  if (codePoint === JOINER) {
    if (states & WANTS_PICTURE) next |= WANTS_PICTURE;
    if (states & ELEMENT_ENDED) next |= WANTS_PICTURE | WANTS_SKIN_TONE;
  } else if (codePoint === KEYCAP) {
    if (states & (IN_KEY | KEY_STYLED)) next |= IN_KEYCAP;
  } else if (codePoint === CANCEL_TAG) {
    if (states & IN_TAGS) next |= TAGS_ENDED;
  } else if (codePoint >= FIRST_TAG && codePoint < CANCEL_TAG) {
    if (states & IN_TAGS || (inFirstElement && states & ELEMENT_ENDED)) next |= IN_TAGS;
  }
  return next;
}

/** `#`, `*` or a digit: what a keycap can enclose. */
export function isKey(codePoint: u32): bool {
  return codePoint === 0x23 || codePoint === 0x2a || codePoint - 0x30 < 10;
}

export function mayStartEmoji(codePoint: u32, entry: u32): bool {
  return (entry & EMOJI) !== 0 || breakOf(entry) === Break.SkinTone || codePoint === JOINER || isKey(codePoint);
}

/** The end of the longest emoji sequence at `start`, or `start` if there is none. */
export function matchEmoji(start: usize, end: usize): usize {
  let matched = start;
  let pictures = 0;
  let states = WANTS_PICTURE | WANTS_SKIN_TONE;
  lookFrom(start, end);
  if (isKey(load<u8>(start))) {
    readCharacter();
    states = IN_KEY;
  }
  while (states !== 0 && readCharacter()) {
    if (entry & EMOJI || (breakOf(entry) === Break.SkinTone && !(states & IN_BASE))) pictures++;
    states = follow(states, pictures === 1);
    if (states & COMPLETE) matched = readEnd;
  }
  return matched;
}
