import PostalMime, { type Address } from 'postal-mime';
import type { Content } from '../extraction.js';
import type { Context } from '../format.js';
import { joinLines } from '../text/text-builder.js';
import { readHtml } from './html.js';

/** The line that opens each message of a mailbox. */
const MAILBOX_SEPARATOR = /^From \S+ .*\d\d:\d\d.*\r?\n/m;

/** One message, or a mailbox of them. `decoded` is the same bytes read as a text file. */
export async function readMail(bytes: Buffer, decoded: string, context: Context): Promise<Content> {
  // Parts that declare a charset need their own bytes. A message that declares none, or has since been saved in
  // Unicode with a mark, is what it reads as.
  const keepsBytes = /^[!-~]{2}/.test(bytes.toString('latin1', 0, 2)) && /charset\s*=/i.test(decoded);
  const source = (keepsBytes ? bytes : Buffer.from(decoded)).toString('latin1');
  const messages = source.startsWith('From ') ? source.split(MAILBOX_SEPARATOR).filter(Boolean) : [source];

  const contents: Content[] = [];
  for (const message of messages) contents.push(await readMessage(Buffer.from(message, 'latin1'), context));
  return { ...(contents.length === 1 && contents[0]), text: joinLines(contents.map(({ text }) => text)) };
}

async function readMessage(bytes: Buffer, context: Context): Promise<Content> {
  const mail = await PostalMime.parse(bytes, { rfc822Attachments: true, forceRfc822Attachments: true });
  const people = [mail.from, mail.to, mail.cc, mail.bcc].flatMap((list) => list ?? []).flatMap(describe);
  // The plain alternative is often a stub that says to open the message elsewhere.
  const body = (mail.html && readHtml(mail.html).text) || mail.text;
  const partsFound = mail.html !== undefined || mail.text !== undefined || mail.attachments.length > 0;

  const texts = [mail.subject, people.join(', '), partsFound ? body : rawBody(bytes)];
  for (const { filename, mimeType, content } of mail.attachments) {
    const name = filename ?? (mimeType === 'message/rfc822' ? 'message.eml' : '');
    const data = typeof content === 'string' ? Buffer.from(content) : Buffer.from(new Uint8Array(content));
    texts.push(filename ?? undefined, await context.readAttachment(data, name));
  }
  return { text: joinLines(texts), title: mail.subject, author: mail.from?.name || mail.from?.address };
}

/** For a message whose boundaries do not match its header. */
function rawBody(bytes: Buffer): string | undefined {
  return /\n\r?\n([^]*)/.exec(bytes.toString())?.[1];
}

function describe({ name, address, group }: Address): string[] {
  return group ? group.flatMap(describe) : [`${name} ${address ?? ''}`.trim()];
}
