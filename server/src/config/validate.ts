import { closest, distance } from 'fastest-levenshtein';
import * as z from 'zod';
import { InputError } from '../workspace/errors';
import { isRecord } from '../workspace/jsonc';

export function didYouMean(wrong: string, right: readonly string[]): string {
  const nearest = right.length > 0 ? closest(wrong, right) : undefined;
  return nearest && distance(wrong, nearest) <= Math.max(2, wrong.length / 2)
    ? ` Did you mean "${nearest}"?`
    : '';
}

export function validate<T>(schema: z.ZodType<T>, value: unknown, origin: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = mainIssueOf(result.error);
  throw new InputError(`${origin}: ${issue ? describe(issue, schema) : result.error.message}`);
}

function mainIssueOf(error: z.ZodError | undefined): z.core.$ZodIssue | undefined {
  const issues = error?.issues.flatMap(flatten) ?? [];
  return issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
}

/** The keys that lead to what `validate` complains of. */
export function pathOfFault(schema: z.ZodType, value: unknown): (string | number)[] {
  const issue = mainIssueOf(schema.safeParse(value).error);
  const keys = issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  return [...(issue?.path ?? []), ...keys].filter((step) => typeof step !== 'symbol');
}

/** Of a union's alternatives, the one that came closest says what was meant. */
function flatten(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const [closestMatch = []] = issue.errors.toSorted((a, b) => a.length - b.length);
  return closestMatch.flatMap((inner) => flatten({ ...inner, path: [...issue.path, ...inner.path] }));
}

function describe(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  const path = z.core.toDotPath(issue.path);
  if (issue.code !== 'unrecognized_keys') return `${path ? `"${path}": ` : ''}${issue.message}`;
  const [key = ''] = issue.keys;
  const known = keysAt(z.toJSONSchema(schema, { io: 'input' }), issue.path);
  return `unknown ${path === 'rules' ? 'rule' : 'key'} ${JSON.stringify(key)}${path && path !== 'rules' ? ` in "${path}"` : ''}.${didYouMean(key, known)}`;
}

function keysAt(schema: unknown, path: readonly PropertyKey[]): string[] {
  if (!isRecord(schema)) return [];
  if (Array.isArray(schema.anyOf)) return schema.anyOf.flatMap((each) => keysAt(each, path));
  const properties = isRecord(schema.properties) ? schema.properties : {};
  const [step, ...rest] = path;
  if (step === undefined) return Object.keys(properties);
  return keysAt(typeof step === 'number' ? schema.items : properties[String(step)], rest);
}
