import type { Literal } from '../summarise/summary';
import {
  argumentsOf,
  calleeSpelling,
  isCall,
  partOf,
  partsOf,
  plain,
  receiverOf,
  type Value,
} from './values';

export interface Constant {
  value: Literal | undefined;
}

type Reading = (part: Value) => Constant | undefined;

const OF_A_NUMBER: Partial<Record<string, (value: number) => boolean>> = {
  isInteger: Number.isInteger,
  isSafeInteger: Number.isSafeInteger,
  isFinite: Number.isFinite,
  isNaN: Number.isNaN,
};
const CONVERSIONS = new Map<string, (value: unknown) => Literal>([
  ['String', String],
  ['Number', Number],
  ['Boolean', Boolean],
]);
const OF_A_TEXT = new Map<string, (text: string) => Literal>([
  ['toLowerCase', (text) => text.toLowerCase()],
  ['toUpperCase', (text) => text.toUpperCase()],
  ['trim', (text) => text.trim()],
]);
const OF_TWO_TEXTS = new Map<string, (text: string, part: string) => Literal>([
  ['startsWith', (text, part) => text.startsWith(part)],
  ['endsWith', (text, part) => text.endsWith(part)],
  ['includes', (text, part) => text.includes(part)],
  ['indexOf', (text, part) => text.indexOf(part)],
]);

function textIn(value: Value | undefined, read: Reading): string | undefined {
  const literal = value && read(value)?.value;
  return typeof literal === 'string' ? literal : undefined;
}

/** The result of one of the language's own functions, where all that it is given is constant. */
export function resultOfPureCall(call: Value, read: Reading): Constant | undefined {
  const { text: name } = call.term;
  const [ofNumber, convert] = [OF_A_NUMBER[name], CONVERSIONS.get(name)];
  if (ofNumber) {
    const argument = read(partOf(call, 1))?.value;
    return typeof argument === 'number' ? { value: ofNumber(argument) } : undefined;
  }
  if (convert) {
    const argument = calleeSpelling(call) === name ? read(partOf(call, 1)) : undefined;
    return argument && { value: convert(argument.value) };
  }
  const [ofText, ofTwo] = [OF_A_TEXT.get(name), OF_TWO_TEXTS.get(name)];
  const text = (ofText ?? ofTwo) && textIn(receiverOf(call), read);
  if (text === undefined) return undefined;
  if (ofText) return { value: ofText(text) };
  const [first, more] = argumentsOf(call);
  const part = more ? undefined : textIn(first, read);
  return ofTwo && part !== undefined ? { value: ofTwo(text, part) } : undefined;
}

/** `text[0]`, or `text.split(':')[0]`. */
export function itemOfConstant(item: Value, read: Reading): Constant | undefined {
  const index = read(partOf(item, 1))?.value;
  if (typeof index !== 'number') return undefined;
  const owner = plain(partOf(item, 0));
  const isSplit = isCall(owner) && owner.term.text === 'split' && partsOf(owner).length === 2;
  const text = textIn(isSplit ? receiverOf(owner) : owner, read);
  const separator = isSplit ? textIn(partOf(owner, 1), read) : '';
  return text === undefined || separator === undefined ? undefined : { value: text.split(separator)[index] };
}
