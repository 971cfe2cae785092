import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { unique } from '../../workspace/collections';
import { quoted, styleOf, type Lines, type Style } from '../text/style';
import { ANYTHING, type Literal, type Shape } from './shape';
import { textFact } from '../../analysis/syntax/file-facts';

/** How checks are spelt in a file. */
export interface Dialect extends Style {
  /** `noPropertyAccessFromIndexSignature` is on. */
  needsBrackets: boolean;
  /** The code is compiled or is a module, or some of it uses `?.` already. */
  hasOptionalChains: boolean;
}

const HAS_OPTIONAL_CHAIN = textFact('has an optional chain', ({ text }) => /[\w)\]]\?\.[\w([]/.test(text));

export function dialectOf({ code }: Analysis, source: ts.SourceFile): Dialect {
  return {
    ...styleOf(source),
    needsBrackets: code.program.getCompilerOptions().noPropertyAccessFromIndexSignature === true,
    hasOptionalChains:
      styleOf(source).isTypeScript ||
      ts.isExternalModule(source) ||
      code.filesWhere(HAS_OPTIONAL_CHAIN).length > 0,
  };
}

export function literalOf(style: Style, value: Literal): string {
  return typeof value === 'string' ? quoted(style, value) : String(value);
}

export function isPlainName(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

export function accessOf(dialect: Dialect, owner: string, name: string, isOptional: boolean = false): string {
  if (isOptional && !dialect.hasOptionalChains) return accessOf(dialect, `(${owner} || {})`, name);
  if (isPlainName(name) && !dialect.needsBrackets) return `${owner}${isOptional ? '?' : ''}.${name}`;
  return `${owner}${isOptional ? '?.' : ''}[${quoted(dialect, name)}]`;
}

/** Whether one expression can check it. */
export function isSimple(shape: Shape): boolean {
  if (shape.kind === 'union') return shape.members.every(isSimple);
  if (shape.kind === 'array') return isSimple(shape.item);
  if (shape.kind !== 'object') return shape.kind !== 'tuple';
  return [...shape.fields.values(), shape.values ?? ANYTHING].every(({ kind }) => kind === 'anything');
}

/** An expression that is true if the value fits a simple shape; or, for `fits: false`, if it does not. */
export function conditionOf(
  dialect: Dialect,
  shape: Shape,
  value: string,
  fits: boolean,
  depth: number = 0,
): string {
  const [is, isNot, and, or, not] = fits
    ? ['===', '!==', ' && ', ' || ', '']
    : ['!==', '===', ' || ', ' && ', '!'];
  const hasType = (type: string): string => `typeof ${value} ${is} ${quoted(dialect, type)}`;
  switch (shape.kind) {
    case 'anything':
      return String(fits);
    case 'literal':
      return `${value} ${is} ${literalOf(dialect, shape.value)}`;
    case 'numeric':
      return `${not}Number.isFinite(Number(${value}))`;
    case 'object':
      return [hasType('object'), `${value} ${isNot} null`, `${fits ? '!' : ''}Array.isArray(${value})`].join(
        and,
      );
    case 'tuple':
      return [`${not}Array.isArray(${value})`, `${value}.length ${is} ${shape.items.length}`].join(and);
    case 'array': {
      const isArray = `${not}Array.isArray(${value})`;
      if (shape.item.kind === 'anything') return isArray;
      const item = depth === 0 ? 'item' : `item${depth + 1}`;
      const each = `(${item}${dialect.isTypeScript ? ': unknown' : ''}) => ${conditionOf(dialect, shape.item, item, true, depth + 1)}`;
      return `${isArray}${and}${not}${value}.every(${each})`;
    }
    case 'union':
      return shape.members
        .map((member) => conditionOf(dialect, member, value, fits, depth))
        .map((part) => (part.includes(and) ? `(${part})` : part))
        .join(or);
    default:
      return hasType(shape.kind);
  }
}

/** Worded to follow "must be". */
export function expectationOf(shape: Shape): string {
  if (shape.kind === 'literal') return shape.value === undefined ? 'left out' : JSON.stringify(shape.value);
  if (shape.kind === 'numeric') return 'a number';
  if (shape.kind === 'tuple') return `an array of ${shape.items.length}`;
  if (shape.kind === 'array')
    return /^(string|number|boolean)$/.test(shape.item.kind)
      ? `an array of ${shape.item.kind}s`
      : shape.item.kind === 'anything'
        ? 'an array'
        : `an array whose items are ${expectationOf(shape.item)}`;
  if (shape.kind !== 'union') return shape.kind === 'object' ? 'an object' : `a ${shape.kind}`;
  const isAbsent = (member: Shape): number =>
    Number(member.kind === 'literal' && (member.value ?? null) === null);
  return unique(shape.members.toSorted((a, b) => isAbsent(a) - isAbsent(b)).map(expectationOf)).join(' or ');
}

/** One precondition. `message` is an expression. */
export interface Requirement {
  holds: string;
  fails: string;
  message: string;
}

/** Throws on a broken requirement: through `releaseAssert`, where the project has that. */
export function throwing(
  { holds, fails, message }: Requirement,
  assertion: string | undefined,
  error: string = 'TypeError',
): Lines {
  return assertion
    ? [`${assertion}(${holds}, ${message});`]
    : [`if (${fails}) {`, `\tthrow new ${error}(${message});`, '}'];
}
