import { CONVERSIONS, KEYED_READS } from '../../hosts/apis/protocols';
import {
  calleeSpelling,
  fieldOf,
  isOperator,
  partOf,
  plain,
  receiverOf,
  variableOf,
  type Value,
} from './values';

const MAX_STEPS = 16;
/** The step to an item whose key is not written out. */
export const ANY_ITEM = '[]';

/** A value as a part of another: `req` and `body`, `name` for `req.body.name.trim()`. */
export interface Path {
  root: Value;
  steps: string[];
}

export function pathOf(start: Value): Path {
  const steps: string[] = [];
  let root = plain(start);
  for (let count = 0; count < MAX_STEPS; count++) {
    const [whole, step] = wholeOf(root) ?? [];
    if (!whole) break;
    if (step !== undefined) steps.unshift(step);
    root = plain(whole);
  }
  return { root, steps };
}

/** What a caller has written for a member of a parameter, as in `add({ name })`. */
export function optionBehind(member: Value): Value | undefined {
  if (member.term.kind !== 'member' || member.scope.bindings.length === 0) return undefined;
  let owner = partOf(member, 0);
  while (owner.term.kind === 'claim') owner = partOf(owner, 0);
  const isWrittenOut = owner.term.kind === 'parameter' && plain(owner).term.keys?.includes(member.term.text);
  return isWrittenOut ? fieldOf(owner, member.term.text) : undefined;
}

/** What a value is taken from, with the step that leads to it. A conversion or a default takes no step. */
export function wholeOf(value: Value): [Value, string?] | undefined {
  const { kind, text, of } = value.term;
  if (kind === 'member') {
    const option = optionBehind(value);
    return option ? [option] : [partOf(value, 0), text];
  }
  if (kind === 'item') return [partOf(value, 0), keyOf(partOf(value, 1)) ?? ANY_ITEM];
  if (isOperator(value, 'default', '??', '||') || (isOperator(value, '+') && of.length === 1))
    return [partOf(value, 0)];
  if (kind !== 'call') return undefined;
  if (CONVERSIONS.functions.test(calleeSpelling(value))) return [partOf(value, 1)];
  const receiver = receiverOf(value);
  if (receiver && CONVERSIONS.textMethods.test(text)) return [receiver];
  const key = KEYED_READS.test(text) && of.length === 2 ? keyOf(partOf(value, 1)) : undefined;
  return receiver && key !== undefined ? [receiver, `(${key})`] : undefined;
}

function keyOf(key: Value): string | undefined {
  const { kind, value } = plain(key).term;
  return kind === 'constant' && value !== undefined ? String(value) : undefined;
}

export function isSameRoot(a: Value, b: Value): boolean {
  const { kind } = a.term;
  if (a.term === b.term || kind !== b.term.kind) return a.term === b.term;
  return kind === 'this' || (kind === 'name' && variableOf(a).id === variableOf(b).id);
}
