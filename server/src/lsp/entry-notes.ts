import {
  MarkupKind,
  type CodeLens,
  type Hover,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import type { EntryPointReport } from '../service/report';
import { touches } from './code-actions';
import { preferencesFor, type Session } from './session';
import { toRange } from './to-protocol';

/** Text from the user's code must not become a link, an image or HTML. Some editors show each escape. */
function asMarkdown(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&~|$#@]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

async function entryPointsAt(session: Session, uri: string): Promise<EntryPointReport[]> {
  const file = session.documents.pathOf(uri);
  try {
    return file && (await preferencesFor(session, file)) ? session.checker.entryPoints(file) : [];
  } catch {
    // The failure already shows as a diagnostic.
    return [];
  }
}

export async function hover(
  session: Session,
  { textDocument, position }: TextDocumentPositionParams,
): Promise<Hover | undefined> {
  const entries = (await entryPointsAt(session, textDocument.uri)).filter((entry) =>
    touches(toRange(entry), { start: position, end: position }),
  );
  const [first] = entries;
  if (!first) return undefined;
  const notes = entries.map(({ name, status, reason, host, onFailure }) =>
    [
      `**${asMarkdown(name)}**: ${status} entry point`,
      asMarkdown(reason),
      asMarkdown(`Host: ${host}. ${onFailure}`),
    ].join('\n\n'),
  );
  return { range: toRange(first), contents: { kind: MarkupKind.Markdown, value: notes.join('\n\n---\n\n') } };
}

export async function codeLenses(session: Session, uri: string): Promise<CodeLens[]> {
  if (!(await session.settings.of(uri)).codeLens) return [];
  return (await entryPointsAt(session, uri)).map(
    ({ file, line, column, endLine, endColumn, name, status, effect }) => {
      const place = { file, line, column, endLine, endColumn };
      const title = `${name.replaceAll('$(', '$ (')}: ${status}`;
      const command = effect
        ? { title: `${title}. Guard it`, command: 'bugproof.server.guardEntryPoint', arguments: [place] }
        : { title, command: '' };
      return { range: toRange(place), command };
    },
  );
}
