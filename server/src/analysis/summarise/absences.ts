import { ERROR_NAME } from '../../hosts/apis/language';
import { mayBeLeftOut } from '../../hosts/apis/left-out';
import { CANCELLABLE_DIALOGS, ROW_FINDERS, SHAPES_QUERY, TAKES_FIRST_ROW } from '../../hosts/apis/protocols';
import type { Absence, Operation, Ref, Summary, Term } from './summary';

function bare(summary: Summary, ref: Ref | undefined): Term | undefined {
  const term = summary.terms[ref ?? -1];
  return term?.kind === 'claim' ? bare(summary, term.of[0]) : term;
}

/** The value without which an operation throws a TypeError. */
export function neededBy({ terms }: Summary, { kind, term, part }: Operation): Ref | undefined {
  if (kind === 'read' || kind === 'write') return terms[part ?? term]?.isOptional ? undefined : term;
  if (kind === 'call') return terms[term]?.isOptional ? undefined : terms[term]?.of[0];
  return kind === 'iterate' || kind === 'pass' ? term : undefined;
}

/** One that is left without a name is passed over on purpose. */
function mayTakeError(parameter: Term | undefined): boolean {
  const name = parameter?.text ?? '';
  return /^_?$/.test(name) || ERROR_NAME.test(name);
}

/** A variable of the code around, or a field of `this`. */
function isHeld(summary: Summary, term: Term | undefined): boolean {
  return term?.kind === 'name' || (term?.kind === 'member' && bare(summary, term.of[0])?.kind === 'this');
}

function seeksRow(summary: Summary, call: Term | undefined): boolean {
  if (call?.kind !== 'call') return false;
  const receiver = bare(summary, bare(summary, call.of[0])?.of[0]);
  return (
    ROW_FINDERS.test(call.text) ||
    TAKES_FIRST_ROW.test(call.text) ||
    (SHAPES_QUERY.test(call.text) && seeksRow(summary, receiver))
  );
}

const OF_A_LOOK_UP = new Set<Absence | undefined>([
  'no-entry',
  'no-row',
  'not-found',
  'no-match',
  'short-list',
]);

export function isOfLookUp(absence: Absence | undefined): boolean {
  return OF_A_LOOK_UP.has(absence);
}

/** The look-up whose absence a value only puts off: `found?.part`, or a part of `found ?? {}`. */
export function lookUpBehind(summary: Summary, value: Ref | undefined): Ref | undefined {
  const term = bare(summary, value);
  if (term?.kind !== 'member') return undefined;
  const owner = bare(summary, term.of[0]);
  const hasEmptyDefault =
    owner?.kind === 'operator' &&
    /^(\?\?|\|\|)$/.test(owner.text) &&
    bare(summary, owner.of[1])?.keys?.length === 0;
  const source = hasEmptyDefault ? owner.of[0] : term.isOptional ? term.of[0] : undefined;
  return isOfLookUp(absenceOf(summary, source)) ? source : undefined;
}

/** Why a value may be missing, by the way that it was made. */
export function absenceOf(summary: Summary, value: Ref | undefined): Absence | undefined {
  const term = bare(summary, value);
  const part = (position: number): Term | undefined => bare(summary, term?.of[position]);
  switch (term?.kind) {
    case 'parameter':
      if (term.value === 0) return summary.followsPromise ? 'no-row' : undefined;
      return Number(term.value) <= 2 && mayTakeError(bare(summary, summary.parameters[0]))
        ? 'failed-callback'
        : undefined;
    case 'call':
      if (CANCELLABLE_DIALOGS.test(term.text)) return 'cancelled';
      if (term.of.length > 2) return 'not-found';
      if (term.of.length < 2) return mayBeLeftOut(term.text, true) ? 'left-out' : undefined;
      if (term.text === 'match' || term.text === 'exec') return 'no-match';
      return term.text === 'get' || term.text === 'find' ? 'no-entry' : 'not-found';
    case 'item':
      if (part(1)?.kind === 'constant') return typeof part(1)?.value === 'number' ? 'short-list' : undefined;
      return part(1) && isHeld(summary, part(0)) ? 'no-entry' : undefined;
    case 'member':
      if (mayBeLeftOut(term.text, false)) return 'left-out';
      return term.text === 'response' || term.text === 'cause' ? 'part-of-error' : undefined;
    case 'operator':
      if (term.text !== 'await' || part(0)?.kind !== 'call') return undefined;
      if (part(0)?.text === 'catch') return 'after-catch';
      return seeksRow(summary, part(0)) ? 'no-row' : part(0)?.of.length === 1 ? 'swallowed' : 'not-found';
    case 'either':
      return term.of.some((each) => isNothing(bare(summary, each)) || summary.terms[each]?.isCarried)
        ? 'unassigned'
        : undefined;
    default:
      return undefined;
  }
}

/** Marks the reads from a lookup's result that the same function tests for being there, and so doubts. */
export function markDoubted(summary: Summary): void {
  const doubted = new Set<Term | undefined>();
  for (const { kind, text, of } of summary.terms) {
    const isTest =
      kind === 'operator' && (text === '!' || (/^===?$/.test(text) && isNothing(bare(summary, of[1]))));
    const tested = isTest ? bare(summary, of[0]) : undefined;
    const made = tested?.text === 'await' ? bare(summary, tested.of[0]) : tested;
    if (made && (made.kind === 'call' || made.kind === 'item') && made.of.length > 1) doubted.add(tested);
  }
  if (doubted.size === 0) return;
  for (const operation of summary.operations) {
    const term = bare(summary, neededBy(summary, operation));
    if (
      doubted.has(term) ||
      (term?.kind === 'either' && term.of.some((each) => doubted.has(bare(summary, each))))
    )
      operation.isDoubted = true;
  }
}

export function isNothing(term: Term | undefined): boolean {
  return term?.kind === 'constant' && (term.value ?? null) === null;
}
