import { ts } from 'ts-morph';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { dottedName } from '../../analysis/syntax/names';
import { asError } from '../text/errors';
import type { Lines } from '../text/style';

/** What an answer does. */
export interface Traits {
  answers?: 'promise' | 'caller';
  /** Whoever is answered is given the error itself. */
  handsErrorOn?: boolean;
  /** It first asks whether an answer has been given. */
  isTested?: boolean;
}

/** What a host's statements do, whichever names they are filled with. */
export function traitsOf(statements: Lines): Traits {
  return {
    answers: statements.length > 0 ? 'caller' : undefined,
    handsErrorOn: statements.some((each) => /\(\$(error|asError)/.test(each)),
    isTested: statements.some((each) => each.startsWith('if (')),
  };
}

/** A host's statements, with the names that they have at a place. */
export function fillIdiom(
  statements: Lines,
  { entry, place, error }: { entry: HandlerEntry; place: ts.Node; error: string },
  nameAt: (position: string) => string,
): Lines {
  const source = place.getSourceFile();
  // The receiver's name means something else outside the function that registers the handler.
  const isAtRegistration = entry.call && ts.findAncestor(place, (node) => node === entry.call);
  const named =
    isAtRegistration && entry.receiver && !entry.receiver.getText().includes('?.')
      ? dottedName(entry.receiver)
      : undefined;
  const receiver = named?.includes('.') ? undefined : named;
  const values: Record<string, string | undefined> = { error, asError: asError(source, error), receiver };
  return statements
    .filter((statement) => receiver !== undefined || !statement.includes('$receiver'))
    .map((statement) =>
      statement.replace(/\$(\d|error|asError|receiver)/g, (_all, key: string) => values[key] ?? nameAt(key)),
    );
}
