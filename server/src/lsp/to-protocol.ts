import {
  CreateFile,
  DiagnosticSeverity,
  TextDocumentEdit,
  type Diagnostic,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { Severity } from '../config/rule-names';
import type { Edit, Fix } from '../fixes/text/fix';
import { stepsAndCausesOf, type Finding } from '../rules/finding';
import { rulePageFile } from '../service/rule-pages';
import { append } from '../workspace/collections';
import { toPosition, toRange } from './ranges';
import type { Session } from './session';

export const SOURCE = 'bugproof';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};
const FILE_START: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export function toDiagnostic(session: Session, finding: Finding): Diagnostic {
  const { documents, capabilities } = session;
  const support = capabilities.textDocument?.publishDiagnostics;
  const related = stepsAndCausesOf(finding).map((step) => ({
    location: { uri: documents.uriOf(step.file), range: toRange(session, step) },
    message: step.message,
  }));
  return {
    source: SOURCE,
    code: finding.rule,
    ...(support?.codeDescriptionSupport && {
      codeDescription: { href: URI.file(rulePageFile(finding.rule)).toString() },
    }),
    severity: SEVERITIES[finding.severity],
    range: toRange(session, finding),
    message: finding.message,
    ...(support?.relatedInformation && { relatedInformation: related }),
  };
}

export function failureDiagnostic(reason: string): Diagnostic {
  return {
    source: SOURCE,
    code: 'not-analysed',
    severity: DiagnosticSeverity.Warning,
    range: FILE_START,
    message: `Bugproof could not check this file: ${reason}`,
  };
}

/** Undefined if the client cannot make the edit. Versions go along, so that it can refuse a stale one. */
export function toWorkspaceEdit(
  session: Session,
  { edits, creates = [] }: Pick<Fix, 'edits' | 'creates'>,
): WorkspaceEdit | undefined {
  const { documents, checker, capabilities } = session;
  const support = capabilities.workspace?.workspaceEdit;
  if (creates.length > 0 && !support?.resourceOperations?.includes('create')) return undefined;
  const byFile = new Map<string, Edit[]>();
  for (const edit of edits) append(byFile, edit.file, edit);
  const changes = [...byFile].map(([file, own]) => {
    const text = TextDocument.create(file, '', 0, checker.workspace.textOf(file) ?? '');
    const toEdit = ({ start, end, text: newText }: Edit): TextEdit => ({
      range: {
        start: toPosition(session, file, text.positionAt(start)),
        end: toPosition(session, file, text.positionAt(end)),
      },
      newText,
    });
    return { uri: documents.uriOf(file), version: documents.versionOf(file), edits: own.map(toEdit) };
  });
  // Neovim creates files, which takes document changes, but does not declare those.
  if (!support?.documentChanges && creates.length === 0)
    return { changes: Object.fromEntries(changes.map(({ uri, edits: own }) => [uri, own])) };
  const creations = creates.flatMap(({ file, text }) => {
    const uri = documents.uriOf(file);
    return [
      CreateFile.create(uri),
      TextDocumentEdit.create({ uri, version: null }, [{ range: FILE_START, newText: text }]),
    ];
  });
  return {
    documentChanges: [
      ...creations,
      ...changes.map(({ edits: own, ...document }) => TextDocumentEdit.create(document, own)),
    ],
  };
}
