import { isDeepStrictEqual } from 'node:util';
import {
  CodeActionKind,
  CodeActionTriggerKind,
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Command,
  type Range,
} from 'vscode-languageserver';
import type { Finding } from '../rules/finding';
import { InputError } from '../workspace/errors';
import { isRecord } from '../workspace/jsonc';
import { placeOf, toRange, touches } from './ranges';
import { preferencesFor, type Session } from './session';
import { toDiagnostic, toWorkspaceEdit } from './to-protocol';

/** Not `source.fixAll`, which many have set to run on save. */
const GUARD_ALL = 'source.bugproof.guardAll';

export const ACTION_KINDS: string[] = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, GUARD_ALL];

/** Enough to work the action out again when it is chosen. */
interface ActionData {
  uri: string;
  version: number | null;
  range: Range;
}

/** The protocol has no way to ask for a line of text, so a client says that it has a command for that. */
function asksForReasons({ capabilities }: Session): boolean {
  const experimental: unknown = capabilities.experimental;
  return isRecord(experimental) && experimental.bugproofAsksForReasons === true;
}

/** An action with no more in it than the client has declared. One that knows only commands gets a command. */
function asDeclared({ capabilities }: Session, action: CodeAction): (CodeAction | Command)[] {
  const support = capabilities.textDocument?.codeAction;
  const { title, edit, command, isPreferred, data, ...rest } = action as Omit<CodeAction, 'data'> & {
    data?: ActionData;
  };
  if (!support?.codeActionLiteralSupport)
    return capabilities.workspace?.applyEdit
      ? [command ?? { title, command: 'bugproof.server.applyAction', arguments: [{ ...rest, title, data }] }]
      : [];
  const canResolve = support.dataSupport && support.resolveSupport?.properties.includes('edit');
  return [
    {
      ...rest,
      title,
      command,
      ...(support.isPreferredSupport && { isPreferred }),
      ...(canResolve ? { data } : { edit }),
    },
  ];
}

async function actionsAt(
  session: Session,
  uri: string,
  ranges: Range[],
  token: CancellationToken,
): Promise<CodeAction[]> {
  const file = session.documents.pathOf(uri);
  const preferences = file && (await preferencesFor(session, file));
  if (!file || !preferences || token.isCancellationRequested) return [];
  const version = session.documents.versionOf(file);
  const isWanted = (finding: Finding): boolean =>
    ranges.some((range) => touches(range, toRange(session, finding)));
  return session.checker.fixes(file, isWanted, preferences).flatMap(({ finding, fixes }) =>
    fixes
      .map((fix) => ({ fix, edit: toWorkspaceEdit(session, fix) }))
      .filter(({ edit }) => edit)
      .map(({ fix, edit }, position): CodeAction => ({
        title: fix.doubt ? `${fix.title} (but ${fix.doubt})` : fix.title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toDiagnostic(session, finding)],
        isPreferred: position === 0 && !fix.silences && !fix.doubt,
        edit,
        data: { uri, version, range: toRange(session, finding) } satisfies ActionData,
        ...(fix.silences &&
          asksForReasons(session) && {
            edit: undefined,
            data: undefined,
            command: {
              title: fix.title,
              command: 'bugproof.ignore',
              arguments: [{ ...finding, causes: undefined }],
            },
          }),
      })),
  );
}

async function refactoringsAt(
  session: Session,
  uri: string,
  range: Range,
  token: CancellationToken,
): Promise<CodeAction[]> {
  const { documents, checker } = session;
  const file = documents.pathOf(uri);
  if (!file || !(await preferencesFor(session, file)) || token.isCancellationRequested) return [];
  return checker.refactorings(file, placeOf(session, file, range.start)).map((fix) => ({
    title: fix.title,
    kind: CodeActionKind.RefactorRewrite,
    edit: toWorkspaceEdit(session, fix),
    data: { uri, version: documents.versionOf(file), range } satisfies ActionData,
  }));
}

export async function codeActions(
  session: Session,
  { textDocument, range, context }: CodeActionParams,
  token: CancellationToken,
): Promise<(CodeAction | Command)[]> {
  const isWanted = (kind: string): boolean =>
    context.only?.some((asked) => kind.startsWith(asked)) ?? kind !== GUARD_ALL;
  // Some editors ask at the cursor, and pass the line's diagnostics along.
  const ranges = [
    range,
    ...context.diagnostics.filter(({ source }) => source === 'bugproof').map((each) => each.range),
  ];
  // An editor asks by itself after each key. Away from a finding, that must not start a check.
  const isIdleQuestion = context.triggerKind === CodeActionTriggerKind.Automatic && ranges.length === 1;
  try {
    const { uri } = textDocument;
    const actions = [
      ...(isWanted(CodeActionKind.QuickFix) && !isIdleQuestion
        ? await actionsAt(session, uri, ranges, token)
        : []),
      ...(isWanted(CodeActionKind.RefactorRewrite) ? await refactoringsAt(session, uri, range, token) : []),
    ];
    const title = 'Guard all entry points in this file';
    const guardAll = {
      title,
      kind: GUARD_ALL,
      command: { title, command: 'bugproof.server.guardFile', arguments: [uri] },
    };
    const isUseful =
      isWanted(GUARD_ALL) ||
      actions.some(
        ({ diagnostics }) => /^(unguarded|floating)/.test(String(diagnostics?.[0]?.code)) && !context.only,
      );
    const offersAll = isUseful && session.capabilities.workspace?.applyEdit;
    return [...actions, ...(offersAll ? [guardAll] : [])].flatMap((action) => asDeclared(session, action));
  } catch (error) {
    // A broken configuration already shows as a diagnostic.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Works the edit out from the text as it is now, and refuses if the document has changed since the offer. */
export async function resolveCodeAction(
  session: Session,
  action: CodeAction,
  token: CancellationToken,
): Promise<CodeAction> {
  if (action.edit || !action.data) return action;
  const { uri, version = null, range } = action.data as ActionData;
  const isSame = (other: CodeAction): boolean =>
    other.title === action.title &&
    other.diagnostics?.[0]?.code === action.diagnostics?.[0]?.code &&
    (other.data as ActionData).version === version &&
    isDeepStrictEqual((other.data as ActionData).range, range);
  const offered =
    action.kind === CodeActionKind.QuickFix
      ? actionsAt(session, uri, [range], token)
      : refactoringsAt(session, uri, range, token);
  const current = (await offered).find(isSame);
  if (!current)
    throw new ResponseError(
      LSPErrorCodes.ContentModified,
      'The file has changed since this fix was offered.',
    );
  return { ...action, edit: current.edit };
}
