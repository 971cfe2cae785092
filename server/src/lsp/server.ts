import { setFlagsFromString } from 'node:v8';
import {
  DidChangeConfigurationNotification,
  TextDocumentSyncKind,
  type Connection,
  type FileEvent,
  type InitializeResult,
} from 'vscode-languageserver';
import { version } from '../../../package.json';
import { Checker } from '../service/checker';
import { Background } from './background/thread';
import { ACTION_KINDS, codeActions, resolveCodeAction } from './code-actions';
import { codeLenses } from './code-lenses';
import { COMMAND_NAMES, executeCommand } from './commands';
import { DiagnosticsPublisher } from './diagnostics';
import { Documents, pathOfUri } from './documents';
import { FolderWatcher } from './folder-watcher';
import { hover } from './hovers';
import { Memory } from './memory';
import { logFailure, type Session } from './session';
import { SettingsStore } from './settings';
import { applyFileEvents, clientWatchesFiles, watchFiles } from './watching';
import { WorkspaceScan } from './workspace-scan';

const CAPABILITIES: InitializeResult['capabilities'] = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeActionProvider: { codeActionKinds: ACTION_KINDS, resolveProvider: true },
  hoverProvider: true,
  codeLensProvider: {},
  executeCommandProvider: { commands: COMMAND_NAMES, workDoneProgress: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

function createSession(connection: Connection): Session {
  const checker = new Checker([], { answersEarly: true, toleratesBrokenConfig: true });
  const documents = new Documents();
  const session: Session = {
    connection,
    capabilities: {},
    roots: [],
    checker,
    documents,
    memory: new Memory(checker, documents),
    settings: new SettingsStore(connection),
    background: new Background(() => {
      const { background, roots } = session;
      background.tell('reset', roots);
      for (const file of documents.files)
        background.tell('setUnsavedText', file, checker.workspace.textOf(file));
    }),
  };
  return session;
}

export function startServer(connection: Connection): void {
  // Each edit leaves a whole checker behind, and V8 would let the heap grow fourfold before it collects them.
  setFlagsFromString('--heap-growing-percent=50');
  const session = createSession(connection);
  const { checker, documents, settings, background } = session;
  const changedOnDisk = (events: readonly FileEvent[]): void => {
    if (!applyFileEvents(session, events)) return;
    session.memory.changedOnDisk();
    refresh();
  };
  const watcher = new FolderWatcher(session, (event) => changedOnDisk([event]));
  const diagnostics = new DiagnosticsPublisher(session, () => {
    if (!clientWatchesFiles(session)) watcher.update();
  });
  const scan = new WorkspaceScan(session);
  const folders = new Set<string>();
  const refresh = (edited?: string): void => {
    diagnostics.refresh(edited);
    scan.refresh();
  };
  const foldersChanged = (): void => {
    session.roots = [...folders].flatMap((uri) => pathOfUri(uri) ?? []);
    checker.workspace.reset(session.roots);
    session.memory.foldersChanged(session.roots);
    background.tell('reset', session.roots);
    refresh();
  };

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    session.capabilities = capabilities;
    settings.canAsk = capabilities.workspace?.configuration === true;
    settings.changed(initializationOptions);
    for (const uri of workspaceFolders?.map((folder) => folder.uri) ?? (rootUri ? [rootUri] : []))
      folders.add(uri);
    const hasLiterals = capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
    return {
      capabilities: hasLiterals ? CAPABILITIES : { ...CAPABILITIES, codeActionProvider: true },
      serverInfo: { name: 'bugproof', version },
    };
  });

  connection.onInitialized(() => {
    const { workspace } = session.capabilities;
    connection.console.info(
      `Bugproof ${version} is running on Node ${process.versions.node}, as process ${process.pid}.`,
    );
    foldersChanged();
    if (clientWatchesFiles(session)) watchFiles(session).catch(logFailure);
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
    background.tell('forgetScans');
    refresh();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => changedOnDisk(changes));
  connection.onCodeAction((params, token) => codeActions(session, params, token));
  connection.onCodeActionResolve((action, token) => resolveCodeAction(session, action, token));
  connection.onHover((params) => hover(session, params));
  connection.onCodeLens(({ textDocument }) => codeLenses(session, textDocument.uri));
  connection.onExecuteCommand((params, token, progress) =>
    executeCommand({ session, scan, token, progress }, params),
  );

  documents.listen(connection, (file, text, uri) => {
    checker.workspace.setUnsavedText(file, text);
    background.tell('setUnsavedText', file, text);
    if (text === undefined) diagnostics.clear(uri).catch(logFailure);
    scan.publish(file);
    refresh(file);
  });
  connection.listen();
}
