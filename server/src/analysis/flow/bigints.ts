import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import type { Code } from '../resolve/code';

const MAX_DEPTH = 3;
const SPELLING = /\b[Bb]ig[Ii]nt\b|\b\d+n\b/;

const mentionsBigint = new WeakMap<ts.SourceFile, boolean>();

/** Whether a value's type has a bigint that `JSON.stringify` would reach. Types are costly, so the file must name one. */
export function mayHoldBigint({ checker }: Code, value: ts.Expression): boolean {
  const source = value.getSourceFile();
  const holds = (type: ts.Type, depth: number): boolean => {
    if (type.flags & ts.TypeFlags.BigIntLike) return true;
    if (type.isUnion()) return type.types.some((part) => holds(part, depth));
    if (depth === MAX_DEPTH || !(type.flags & ts.TypeFlags.Object) || type.getProperty('toJSON'))
      return false;
    const item = type.getNumberIndexType() ?? type.getStringIndexType();
    if (item) return holds(item, depth + 1);
    return type
      .getProperties()
      .some(
        (member) =>
          member.flags & ts.SymbolFlags.Property && holds(checker.getTypeOfSymbol(member), depth + 1),
      );
  };
  return (
    cached(mentionsBigint, source, () => SPELLING.test(source.text)) &&
    holds(checker.getTypeAtLocation(value), 0)
  );
}
