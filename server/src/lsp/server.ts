import {
  CodeActionKind,
  DidChangeConfigurationNotification,
  TextDocumentSyncKind,
  type Connection,
  type InitializeResult,
} from 'vscode-languageserver';
import { version } from '../../../package.json';
import { Checker } from '../service/checker';
import { codeActions, resolveCodeAction } from './code-actions';
import { DiagnosticsPublisher } from './diagnostics';
import { Documents, pathOfUri } from './documents';
import type { Session } from './session';
import { SettingsStore } from './settings';
import { applyFileEvents, watchFiles } from './watching';

const CAPABILITIES: InitializeResult['capabilities'] = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function startServer(connection: Connection): void {
  const session: Session = {
    connection,

    capabilities: {},
    checker: new Checker([]),
    documents: new Documents(),
    settings: new SettingsStore(connection),
  };
  const { checker, documents, settings } = session;
  const diagnostics = new DiagnosticsPublisher(session);
  const folders = new Set<string>();
  const logFailure = (error: unknown): void => console.error('bugproof:', error);

  const foldersChanged = (): void => {
    checker.workspace.reset([...folders].flatMap((uri) => pathOfUri(uri) ?? []));
    diagnostics.refresh();
  };

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    session.capabilities = capabilities;
    settings.canAsk = capabilities.workspace?.configuration === true;
    settings.changed(initializationOptions);
    for (const uri of workspaceFolders?.map((folder) => folder.uri) ?? (rootUri ? [rootUri] : []))
      folders.add(uri);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'bugproof', version } };
  });

  connection.onInitialized(() => {
    const { workspace } = session.capabilities;
    connection.console.info(`Bugproof ${version} is running on Node ${process.versions.node}.`);
    foldersChanged();
    watchFiles(session).catch(logFailure);
    if (workspace?.didChangeConfiguration?.dynamicRegistration) {
      connection.client
        .register(DidChangeConfigurationNotification.type, { section: 'bugproof' })
        .catch(logFailure);
    }
    if (!workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      for (const { uri } of removed) folders.delete(uri);
      for (const { uri } of added) folders.add(uri);
      foldersChanged();
    });
  });

  connection.onDidChangeConfiguration((change) => {
    settings.changed(change.settings);
    diagnostics.refresh();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (applyFileEvents(session, changes)) diagnostics.refresh();
  });
  connection.onCodeAction((params, token) => codeActions(session, params, token));
  connection.onCodeActionResolve((action, token) => resolveCodeAction(session, action, token));

  documents.listen(connection, (file, text, uri) => {
    checker.workspace.setUnsavedText(file, text);
    if (text === undefined) diagnostics.clear(uri).catch(logFailure);
    diagnostics.refresh(file);
  });
  connection.listen();
}
