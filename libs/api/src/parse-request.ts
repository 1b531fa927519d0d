import { z } from 'zod';
import { ApiError } from './errors.js';

const quoted = (names: readonly string[]) => names.map((name) => JSON.stringify(name)).join(', ');

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function describe(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_union') {
    // The alternative that has the right type knows what is really wrong.
    const meant = issue.errors.find((own) =>
      own.some(({ code, path }) => code === 'unrecognized_keys' || path.length > 0),
    );
    if (meant) return meant.map((own) => describe({ ...own, path: [...issue.path, ...own.path] })).join(' ');
  }
  const place = quoted([issue.path.join('.')]);
  const isTopLevel = issue.path.length === 0;
  if (issue.code === 'unrecognized_keys') {
    return `Unknown key ${quoted(issue.keys)}${isTopLevel ? '' : ` in ${place}`}.`;
  }
  return `${isTopLevel ? 'The request' : place} is not valid: ${issue.message.replace(/^Invalid \w+: /, '')}.`;
}

/** Gives `input` as the schema's type, or throws an error that names each key at fault. */
export function parseRequest<T>(schema: z.ZodType<T>, input: unknown): T {
  // A loose object of zod's would drop it unseen.
  if (isObject(input) && Object.hasOwn(input, '__proto__'))
    throw new ApiError('invalid-request', 'Unknown key "__proto__".');
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new ApiError('invalid-request', result.error.issues.map(describe).join(' '));
}

/** The member of each `recordOf`, which zod cannot see when it describes one. */
export const RECORD_MEMBERS = new WeakMap<object, z.ZodType>();

/** An object whose keys are users' names. zod's own record drops one named `__proto__` unseen. */
export function recordOf<Member extends z.ZodType>(member: Member) {
  const object = z.custom<Record<string, z.input<Member>>>(isObject, 'expected an object');
  RECORD_MEMBERS.set(object, member);
  return object.transform((record, context) => {
    const members = Object.entries(record).map(([name, input]): [string, z.output<Member>] => {
      const { data, error } = member.safeParse(input);
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue, path: [name, ...issue.path] });
      return [name, data!];
    });
    return Object.fromEntries(members);
  });
}
