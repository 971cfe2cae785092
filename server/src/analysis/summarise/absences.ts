import { mayBeLeftOut } from '../../hosts/apis/left-out';
import { CANCELLABLE_DIALOGS, ROW_FINDERS } from '../../hosts/apis/protocols';
import type { Absence, Operation, Ref, Summary, Term } from './summary';

const ERROR_NAME = /^_?(e|er|err|error)?$/;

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

/** Why a value may be missing, by the way that it was made. */
export function absenceOf(summary: Summary, value: Ref | undefined): Absence | undefined {
  const term = bare(summary, value);
  const part = (position: number): Term | undefined => bare(summary, term?.of[position]);
  switch (term?.kind) {
    case 'parameter':
      return term.value === 1 && ERROR_NAME.test(bare(summary, summary.parameters[0])?.text ?? '')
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
      return part(1) && part(0)?.kind === 'name' ? 'no-entry' : undefined;
    case 'member':
      if (mayBeLeftOut(term.text, false)) return 'left-out';
      return term.text === 'response' || term.text === 'cause' ? 'part-of-error' : undefined;
    case 'operator':
      if (term.text !== 'await' || part(0)?.kind !== 'call') return undefined;
      if (part(0)?.text === 'catch') return 'after-catch';
      return ROW_FINDERS.test(part(0)?.text ?? '')
        ? 'no-row'
        : part(0)?.of.length === 1
          ? undefined
          : 'not-found';
    case 'either':
      return term.of.some((each) => isNothing(bare(summary, each))) ? 'after-catch' : undefined;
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
