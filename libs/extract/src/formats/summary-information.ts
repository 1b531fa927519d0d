import type { CompoundFile } from '../containers/compound-file.js';
import type { Content } from '../extraction.js';
import { loadCodePages } from '../text/charsets.js';

const STREAM = '\x05SummaryInformation';
const FIRST_SET_OFFSET_AT = 44;
const PROPERTY = { codePage: 1, title: 2, author: 4 };
const TYPE = { narrowString: 0x1e, wideString: 0x1f };

interface Summary extends Omit<Content, 'text'> {
  codePage?: number;
}

/** The title and author of an Office 97 to 2003 file. The layout is [MS-OLEPS]'s. */
export async function readSummary(file: CompoundFile): Promise<Summary> {
  if (!file.has(STREAM)) return {};
  const decode = await loadCodePages();
  try {
    const properties = propertiesOf(file.stream(STREAM));
    const codePage = properties.get(PROPERTY.codePage)?.readUInt16LE(4) ?? 1252;
    const stringOf = (id: number): string | undefined => {
      const value = properties.get(id);
      if (!value) return undefined;
      const [type, length] = [value.readUInt16LE(0), value.readUInt32LE(4)];
      if (type === TYPE.wideString) return value.toString('utf16le', 8, 8 + 2 * length).split('\0')[0];
      return type === TYPE.narrowString ? decode(value.subarray(8, 8 + length), codePage).split('\0')[0] : undefined;
    };
    return { title: stringOf(PROPERTY.title), author: stringOf(PROPERTY.author), codePage };
  } catch (error) {
    // Damaged properties are no reason to lose the text.
    if (error instanceof RangeError) return {};
    throw error;
  }
}

/** Each property's bytes, from its type onwards. */
function propertiesOf(stream: Buffer): Map<number, Buffer> {
  const set = stream.subarray(stream.readUInt32LE(FIRST_SET_OFFSET_AT));
  const properties = new Map<number, Buffer>();
  for (let index = 1; index <= set.readUInt32LE(4); index++) {
    properties.set(set.readUInt32LE(8 * index), set.subarray(set.readUInt32LE(8 * index + 4)));
  }
  return properties;
}
