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
  return kind === 'iterate' ? term : undefined;
}

/** Why the value that an operation needs may be missing, by the way that it was made. */
export function absenceOf({ summary }: { summary: Summary }, operation: Operation): Absence | undefined {
  const term = bare(summary, neededBy(summary, operation));
  const part = (position: number): Term | undefined => bare(summary, term?.of[position]);
  switch (term?.kind) {
    case 'parameter':
      return term.value === 1 && ERROR_NAME.test(bare(summary, summary.parameters[0])?.text ?? '')
        ? 'failed-callback'
        : undefined;
    case 'call':
      if (CANCELLABLE_DIALOGS.test(term.text)) return 'cancelled';
      if (term.of.length !== 2) return undefined;
      if (term.text === 'match' || term.text === 'exec') return 'no-match';
      return term.text === 'get' || term.text === 'find' ? 'no-entry' : undefined;
    case 'item':
      return part(1) && part(1)?.kind !== 'constant' && part(0)?.kind === 'name' ? 'no-entry' : undefined;
    case 'member':
      return term.text === 'response' || term.text === 'cause' ? 'part-of-error' : undefined;
    case 'operator':
      if (term.text !== 'await' || part(0)?.kind !== 'call') return undefined;
      return part(0)?.text === 'catch'
        ? 'after-catch'
        : ROW_FINDERS.test(part(0)?.text ?? '')
          ? 'no-row'
          : undefined;
    case 'either':
      return term.of.some((each) => isNothing(bare(summary, each))) ? 'after-catch' : undefined;
    default:
      return undefined;
  }
}

/** Marks the reads from a call's result that the same function tests for being there, and so doubts. */
export function markDoubted(summary: Summary): void {
  const doubted = new Set<Term | undefined>();
  for (const event of summary.events) {
    const test = event.kind === 'test' ? bare(summary, event.term) : undefined;
    if (test?.kind === 'operator' && test.text === '!') doubted.add(bare(summary, test.of[0]));
  }
  if (doubted.size === 0) return;
  for (const operation of summary.operations) {
    const term = bare(summary, neededBy(summary, operation));
    const made = term?.text === 'await' ? bare(summary, term.of[0]) : term;
    if (doubted.has(term) && made?.kind === 'call' && made.of.length > 1) operation.absence ??= 'doubted';
  }
}

export function isNothing(term: Term | undefined): boolean {
  return term?.kind === 'constant' && (term.value ?? null) === null;
}
