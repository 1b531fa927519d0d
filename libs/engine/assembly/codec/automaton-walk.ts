import { decode, decodedBytes, encode } from '../analysis/utf8';
import { copyBytes, intAt, setInt } from '../byte-list';
import { findTermBlock, namesOf, readInfos, TermRecord } from './dictionary-reader';
import { varintAt, varintBytes } from './varint';

const DEAD = -1;
const LAST_CODE_POINT = 0x10ffff;
/** How many characters to add to a place to seek to. The cap matters for automata with loops. */
const LOOKAHEAD = 8;
const ASCII_CLASSES = 64;
const NAME = ASCII_CLASSES + 128 * 4;

/** Runs an automaton (src/automaton/automaton.ts) over a dictionary, and leaps over blocks where it cannot match. */
@unmanaged
class Walk {
  classStarts: usize;
  classCount: i32;
  transitions: usize;
  accepts: usize;
  /** The state after each number of bytes of the name, at character boundaries up to `alive`. */
  states: usize;
  nameLength: i32;
  /** How many bytes of the name the automaton survived. */
  alive: i32;

  /** The term last seen. */
  @inline get name(): usize {
    return changetype<usize>(this) + NAME;
  }

  @inline classOf(codePoint: i32): i32 {
    return codePoint < 0x80 ? intAt(changetype<usize>(this) + ASCII_CLASSES, codePoint) : this.searchClass(codePoint);
  }

  @inline step(state: i32, characterClass: i32): i32 {
    return intAt(this.transitions, state * this.classCount + characterClass);
  }

  searchClass(codePoint: i32): i32 {
    let found = 0;
    for (let span = this.classCount; span > 1; span -= span >> 1) {
      if (intAt(this.classStarts, found + (span >> 1)) <= codePoint) found += span >> 1;
    }
    return found;
  }

  /** The lowest code point from `lowest` on that leads anywhere from `state`, or -1. */
  lowestExit(state: i32, lowest: i32): i32 {
    if (lowest > LAST_CODE_POINT) return -1;
    for (let characterClass = this.classOf(lowest); characterClass < this.classCount; characterClass++) {
      if (this.step(state, characterClass) !== DEAD) return max(lowest, intAt(this.classStarts, characterClass));
    }
    return -1;
  }

  /** Replaces the name with a later one that no match comes before. Gives false if no later term can match. */
  leap(): bool {
    let depth = this.alive;
    let exit = this.lowestExit(
      intAt(this.states, depth),
      depth < this.nameLength ? codePointAt(this.name + depth) + 1 : 0,
    );
    while (exit < 0) {
      if (depth === 0) return false;
      do depth--;
      while (isContinuation(this.name + depth));
      exit = this.lowestExit(intAt(this.states, depth), codePointAt(this.name + depth) + 1);
    }

    let state = intAt(this.states, depth);
    for (let added = 0; added < LOOKAHEAD && exit >= 0; added++) {
      depth = <i32>(encode(exit, this.name + depth) - this.name);
      state = this.step(state, this.classOf(exit));
      exit = load<u8>(this.accepts + state) ? -1 : this.lowestExit(state, 0);
    }
    this.nameLength = depth;
    return true;
  }
}

function codePointAt(at: usize): i32 {
  return decode(at, at + 4);
}

function isContinuation(at: usize): bool {
  return (load<u8>(at) & 0xc0) === 0x80;
}

function nameRoom(longestTerm: i32): i32 {
  return (longestTerm + LOOKAHEAD * 4 + 32) & ~3;
}

export function walkBytes(longestTerm: i32): i32 {
  return NAME + nameRoom(longestTerm) + (longestTerm + 1) * 4;
}

export function startWalk(
  pointer: usize,
  longestTerm: i32,
  classStarts: usize,
  classCount: i32,
  transitions: usize,
  accepts: usize,
): void {
  const walk = changetype<Walk>(pointer);
  walk.classStarts = classStarts;
  walk.classCount = classCount;
  walk.transitions = transitions;
  walk.accepts = accepts;
  walk.states = walk.name + nameRoom(longestTerm);
  walk.nameLength = 0;
  walk.alive = 0;
  setInt(walk.states, 0, 0);
  for (let codePoint = 0, found = 0; codePoint < 0x80; codePoint++) {
    while (found + 1 < classCount && intAt(classStarts, found + 1) <= codePoint) found++;
    setInt(pointer + ASCII_CLASSES, codePoint, found);
  }
}

/** The next block after `block` (-1 at the start) that may hold a match, or `blockCount`. */
export function nextWalkBlock(pointer: usize, index: usize, blockCount: i32, block: i32): i32 {
  const walk = changetype<Walk>(pointer);
  if (block < 0 && load<u8>(walk.accepts)) return 0;
  if (!walk.leap()) return blockCount;
  return max(block + 1, findTermBlock(index, blockCount, walk.name, walk.nameLength));
}

/** Like `readTermBlock`, for the terms that the automaton accepts. Gives their number. */
export function walkTermBlock(
  pointer: usize,
  block: usize,
  termCount: i32,
  isText: bool,
  records: usize,
  names: usize,
): i32 {
  const walk = changetype<Walk>(pointer);
  const name = walk.name;
  const states = walk.states;
  let at = namesOf(block);
  let found = 0;
  let length = 0;
  let alive = 0;
  // A name that shares this many bytes with the one before dies on the same character.
  let fatal = i32.MAX_VALUE;

  for (let slot = 0; slot < termCount; slot++) {
    const shared = inline.always(varintAt(at));
    at += varintBytes(shared);
    const suffixLength = inline.always(varintAt(at));
    at += varintBytes(suffixLength);
    copyBytes(name + shared, at, suffixLength);
    at += suffixLength;
    length = shared + suffixLength;
    if (shared >= fatal) continue;

    alive = min(shared, alive);
    while (alive > 0 && isContinuation(name + alive)) alive--;
    let state = intAt(states, alive);
    fatal = i32.MAX_VALUE;
    while (alive < length) {
      let codePoint: i32 = load<u8>(name + alive);
      let after = alive + 1;
      if (codePoint >= 0x80) {
        codePoint = codePointAt(name + alive);
        after = alive + <i32>decodedBytes;
      }
      state = walk.step(state, walk.classOf(codePoint));
      if (state === DEAD) {
        fatal = after;
        break;
      }
      setInt(states, (alive = after), state);
    }
    if (state === DEAD || !load<u8>(walk.accepts + state)) continue;

    const record = TermRecord.at(records, found++);
    record.slot = slot;
    record.accepted = load<u8>(walk.accepts + state);
    record.name = names;
    record.nameLength = length;
    copyBytes(names, name, length);
    names += length;
  }

  walk.nameLength = length;
  walk.alive = alive;
  readInfos(block, isText, records, found);
  return found;
}
