import { ts } from 'ts-morph';
import { checkedKeys, isWhole, keyOf, levelAt, levelsUnder } from '../../solve/facts';
import { isTable, isTextual, type Datum, type Known, type Need } from './data';

const ANY_OR_UNKNOWN = ts.TypeFlags.Any | ts.TypeFlags.Unknown;

export function partsOfType(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Whether a type says anything about a value. `unknown`, `object` and `Record<string, unknown>` do not. */
export function isSpecific(type: ts.Type, holds: Datum['holds'] = 'anything'): boolean {
  const parts = partsOfType(type).filter(
    ({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)),
  );
  const isOpen = (part: ts.Type): boolean => {
    if (part.flags & (ANY_OR_UNKNOWN | ts.TypeFlags.NonPrimitive)) return true;
    const values = part.getStringIndexType();
    const isEmptyObject = (part.flags & ts.TypeFlags.Object) !== 0 && part.getProperties().length === 0;
    return isEmptyObject && (!values || (values.flags & ANY_OR_UNKNOWN) !== 0 || holds !== 'anything');
  };
  return parts.length > 0 && !parts.some(isOpen);
}

function isListOfTexts(type: ts.Type): boolean {
  return (
    ((type.getNumberIndexType()?.flags ?? 0) & ts.TypeFlags.String) !== 0 &&
    type.getProperty('0') === undefined
  );
}

function fitsText({ holds, isOptional }: Datum, need: Need, isPresent: boolean): boolean {
  const mayBeMissing = holds !== 'text' && !isPresent && !isOptional;
  if (need === 'something' || need === 'scalar') return true;
  // An arithmetic operator converts text; what it needs is checked on the result of `Number`.
  if (typeof need === 'string') return holds !== 'query-value' && !mayBeMissing;
  const parts = partsOfType(need);
  const takes = (flags: ts.TypeFlags): boolean => parts.some((part) => part.flags & flags);
  if (!takes(ts.TypeFlags.String)) return holds === 'text' && !parts.some((part) => part.isStringLiteral());
  if (holds === 'query-value' && !takes(ts.TypeFlags.Object)) return false;
  return !mayBeMissing || takes(ts.TypeFlags.Undefined | ts.TypeFlags.Null);
}

/** Whether the host's guarantee, or a check on the way here, gives a use what it needs. */
export function isAssured({ facts, steps }: Known, datum: Datum, need: Need): boolean {
  const key = keyOf(steps);
  const level = levelAt(facts, key);
  const knowsAnythingUnder = (depth: number): boolean =>
    levelsUnder(facts, keyOf(steps.slice(0, depth))).length > 0;
  const isLocal = datum.origin.party === 'local';
  if (isWhole(level)) return true;
  if (datum.holds === 'number') return need !== 'number' || level !== undefined;
  if (datum.holds === 'optional-object')
    return need !== 'object' || datum.isOptional === true || knowsAnythingUnder(steps.length);
  if (isTable(datum))
    return (
      typeof need === 'string' ||
      need.getProperties().length === 0 ||
      (isLocal && isListOfTexts(need)) ||
      knowsAnythingUnder(steps.length)
    );
  // A count of the arguments shows that they are there.
  if (isTextual(datum))
    return fitsText(datum, need, level !== undefined || facts.has(keyOf([...steps.slice(0, -1), 'length'])));

  if (level === 'typed' || (level && isLocal)) return true;
  // A peer can send null as its message.
  if (level === 'object-or-null')
    return need !== 'object' || datum.origin.entry?.event === undefined || levelsUnder(facts, key).length > 1;
  if (need === 'object') return knowsAnythingUnder(steps.length);
  if (need === 'something')
    return datum.isOptional === true || knowsAnythingUnder(Math.max(steps.length - datum.path.length, 0));
  // Code that has checked some fields of a value and then hands it on has had its say.
  return typeof need !== 'string' && checkedKeys(facts).some((other) => other.startsWith(`${key}\0`));
}
