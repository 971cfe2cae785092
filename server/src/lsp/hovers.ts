import { basename } from 'node:path';
import { MarkupKind, type Hover, type TextDocumentPositionParams } from 'vscode-languageserver';
import type { Location } from '../rules/finding';
import { throwsAt, type Throws } from '../service/throws';
import { entryPointsAt } from './code-lenses';
import { placeOf, toRange, touches } from './ranges';
import { preferencesFor, type Session } from './session';

const MAX_CAUSES = 6;
const MAX_ENDINGS = 3;

/** How to write for one client. */
interface Pen {
  kind: MarkupKind;
  text(text: string): string;
  strong(text: string): string;
  link(place: Location): string;
}

/** Text from the user's code must not become a link, an image or HTML. Some editors show each escape. */
function asMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&~|$#@]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

function penFor({ capabilities, documents }: Session): Pen {
  const label = ({ file, line }: Location): string => `${basename(file)}:${line}`;
  const [preferred] = capabilities.textDocument?.hover?.contentFormat ?? [];
  if (preferred !== MarkupKind.Markdown)
    return { kind: MarkupKind.PlainText, text: String, strong: String, link: label };
  return {
    kind: MarkupKind.Markdown,
    text: asMarkdown,
    strong: (text) => `**${asMarkdown(text)}**`,
    link: (place) =>
      `[${asMarkdown(label(place))}](<${documents.uriOf(place.file)}#L${place.line},${place.column}>)`,
  };
}

function listed<Item>(
  items: readonly Item[],
  limit: number,
  indent: string,
  write: (item: Item) => string,
): string[] {
  const more = items.length > limit ? [`and ${items.length - limit} more`] : [];
  return [...items.slice(0, limit).map(write), ...more].map((text) => `${indent}- ${text}`);
}

function describeThrows({ heading, causes }: Throws, pen: Pen): string {
  const items = listed(causes, MAX_CAUSES, '', ({ message, trigger, trace, endings }) =>
    [
      `${pen.text(message)} (${trigger}), ${trace
        .slice(-1)
        .map((each) => pen.link(each))
        .join()}`,
      ...listed(endings, MAX_ENDINGS, '  ', (ending) => `${pen.text(ending.message)}, ${pen.link(ending)}`),
    ].join('\n'),
  );
  return `${pen.strong(heading)}\n\n${items.join('\n')}`;
}

export async function hover(
  session: Session,
  { textDocument, position }: TextDocumentPositionParams,
): Promise<Hover | undefined> {
  const { checker, documents } = session;
  const file = documents.pathOf(textDocument.uri);
  if (!file) return undefined;
  const pen = penFor(session);
  const isHere = (place: Location): boolean =>
    touches(toRange(session, place), { start: position, end: position });
  const entries = (await entryPointsAt(session, textDocument.uri)).filter(isHere);
  let throws: Throws | undefined;
  let isTold = false;
  try {
    const preferences = await preferencesFor(session, file);
    const open = preferences && checker.open(file);
    throws = open && throwsAt(open, placeOf(session, file, position));
    // The editor shows a finding's message in the same hover, and that names the first cause.
    const told = open && entries.length > 0 ? checker.check(file, preferences).findings.filter(isHere) : [];
    const isNew = ({ message }: Throws['causes'][number]): boolean =>
      !told.some((each) => each.message.includes(message));
    isTold = told.some(({ causes }) => causes);
    if (throws && isTold)
      throws = { ...throws, heading: 'Further causes', causes: throws.causes.filter(isNew) };
  } catch {
    // The failure already shows as a diagnostic.
  }
  const hasCauses = throws !== undefined && throws.causes.length > 0;
  const notes = [
    ...entries.map(({ name, status, reason, host, onFailure }) =>
      [
        `${pen.strong(name)}: ${status} entry point`,
        ...(isTold || (hasCauses && status === 'unguarded') ? [] : [pen.text(reason)]),
        pen.text(`Called by: ${host}. ${onFailure}`),
      ].join('\n\n'),
    ),
    ...(throws && hasCauses ? [describeThrows(throws, pen)] : []),
  ];
  const place = entries[0] ?? throws;
  return place && notes.length > 0
    ? { range: toRange(session, place), contents: { kind: pen.kind, value: notes.join('\n\n---\n\n') } }
    : undefined;
}
