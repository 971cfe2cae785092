import { ESCAPERS } from '../../hosts/apis/language';
import type { Term } from '../summarise/summary';
import { stateBehind } from './page-input';
import { constantOf } from './truth';
import {
  argumentsOf,
  bindingOf,
  choicesOf,
  enter,
  fieldOf,
  givenBy,
  isOperator,
  made,
  ownCalleesOf,
  partOf,
  partsOf,
  plain,
  receiverOf,
  returnsOf,
  valueAt,
  variableOf,
  type Value,
} from './values';

const MAX_VALUES_READ = 120;
const KEEPS_THE_PIECES =
  /^(join|concat|filter|slice|sort|reverse|flat|trim(Start|End)?|to(Lower|Upper)Case|toString|replace(All)?|split)$/;

export function textOf(value: Value): string | undefined {
  const constant = constantOf(value)?.value;
  return constant === undefined ? undefined : String(constant);
}

/** Whether a call puts a backslash before the special characters of a pattern. */
export function isEscaped(value: Value): boolean {
  const { kind, text } = value.term;
  return (
    kind === 'call' &&
    (ESCAPERS.test(text) || (text.startsWith('replace') && /^\\\$[&1]$/.test(textOf(partOf(value, 2)) ?? '')))
  );
}

/** All that a text can be put together from, in order: through sums, choices, lists and the project's helpers. */
export function piecesOf(start: Value): Value[] {
  let budget = MAX_VALUES_READ;
  const active = new Set<Term>();
  const visit = (each: Value): Value[] => {
    const value = plain(each);
    if (active.has(value.term)) return [];
    const inner = budget-- > 0 && !isEscaped(value) ? innerPiecesOf(value) : undefined;
    if (!inner) return value.term.kind === 'constant' && (value.term.value ?? '') === '' ? [] : [value];
    active.add(value.term);
    const pieces = inner.flatMap(visit);
    active.delete(value.term);
    return pieces;
  };
  return visit(start);
}

function innerPiecesOf(value: Value): Value[] | undefined {
  const { term, scope } = value;
  if (term.kind === 'list' || (isOperator(value, '+', '...') && term.of.length > 0)) return partsOf(value);
  if (isOperator(value, 'keys'))
    return plain(partOf(value, 0)).term.keys?.includes('...') === false ? [] : undefined;
  // A component's state is set where no assignment shows it.
  if ((term.kind === 'item' || term.kind === 'name') && stateBehind(value)) return undefined;
  if (term.kind === 'item') return [partOf(value, 0)];
  if (term.kind === 'member') {
    const owner = plain(partOf(value, 0));
    const list = owner.term.kind === 'item' ? plain(partOf(owner, 0)) : undefined;
    const fields = (list?.term.kind === 'list' ? partsOf(list) : [owner]).map((each) =>
      fieldOf(each, term.text),
    );
    return fields.every((field) => field !== undefined) && !scope.links.hasMember('assignments', term.text)
      ? fields
      : undefined;
  }
  if (term.kind !== 'call') {
    const inserted =
      term.kind === 'name' ? variableOf(value).inserted.map((address) => valueAt(scope, address)) : [];
    return choicesOf(value)?.concat(inserted);
  }
  const receiver = receiverOf(value);
  if (receiver && /^(map|flatMap)$/.test(term.text)) {
    const args = givenBy(value, 0) ?? [];
    return scope.links
      .callbacksAt(scope, term.site, 0)
      .flatMap((callback) =>
        callback.kind === 'own'
          ? returnsOf(enter(scope, callback, { unit: callback.unit, args }))
          : callback.names.some((name) => ESCAPERS.test(name))
            ? [made(scope, 'call', 'escape', [])]
            : [receiver],
      );
  }
  if (receiver && KEEPS_THE_PIECES.test(term.text))
    return [receiver, ...(/^(join|concat)$/.test(term.text) ? argumentsOf(value) : [])];
  const callees = ownCalleesOf(value);
  return callees.length > 0
    ? callees.flatMap((callee) => returnsOf(enter(scope, callee, bindingOf(value, callee))))
    : undefined;
}
