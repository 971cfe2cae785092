import type { CodeLens } from 'vscode-languageserver';
import type { EntryPointReport } from '../service/report';
import { toRange } from './ranges';
import { preferencesFor, type Session } from './session';

export async function entryPointsAt(session: Session, uri: string): Promise<EntryPointReport[]> {
  const file = session.documents.pathOf(uri);
  try {
    return file && (await preferencesFor(session, file)) ? session.checker.entryPoints(file) : [];
  } catch {
    // The failure already shows as a diagnostic.
    return [];
  }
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
      return { range: toRange(session, place), command };
    },
  );
}
