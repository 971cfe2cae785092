import { spawn } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { childEnvironment, CLI, read } from './scratch';

const TEXT_DOCUMENT = {
  publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, versionSupport: true },
  hover: { contentFormat: ['markdown'] },
};
const CODE_ACTION = {
  codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
  isPreferredSupport: true,
};

/** An editor that speaks to the bundled server over standard input and output. */
export class TestEditor {
  diagnostics = new Map();
  versions = new Map();
  status;
  list;
  applied;
  publications = new EventEmitter();
  private settled = 0;

  constructor(
    readonly folder,
    env = {},
  ) {
    this.server = spawn(process.execPath, [CLI, 'lsp', '--stdio'], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: childEnvironment(env),
    });
    this.connection = createMessageConnection(
      new StreamMessageReader(this.server.stdout),
      new StreamMessageWriter(this.server.stdin),
    );
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      this.diagnostics.set(uri, diagnostics);
      this.publications.emit(uri);
    });
    this.connection.onNotification('bugproof/status', (status) => {
      this.status = status;
      if (!status.isBusy) this.settled++;
    });
    this.connection.onNotification('bugproof/entryPoints', (list) => void (this.list = list));
    this.connection.onRequest('workspace/applyEdit', ({ edit }) => {
      this.applied = edit;
      return { applied: true };
    });
    this.connection.onRequest('client/registerCapability', () => null);
    this.connection.listen();
  }

  static async start(
    folder,
    {
      capabilities = {},
      folders = [''],
      settings = undefined,
      watchesFiles = true,
      isBare = false,
      env = {},
    } = {},
  ) {
    const editor = new TestEditor(folder, env);
    const workspaceFolders = folders.map((name) => ({ name, uri: editor.uri(name) }));
    await editor.request('initialize', {
      processId: process.pid,
      capabilities: {
        ...capabilities,
        textDocument: isBare
          ? undefined
          : { ...TEXT_DOCUMENT, codeAction: { ...CODE_ACTION, ...capabilities.textDocument?.codeAction } },
        workspace: {
          ...capabilities.workspace,
          didChangeWatchedFiles: { dynamicRegistration: watchesFiles },
        },
      },
      workspaceFolders,
      initializationOptions: settings,
    });
    await editor.notify('initialized', {});
    return editor;
  }

  uri = (name) =>
    name.startsWith('untitled:') ? name : URI.file(`${this.folder}/${name}`.replace(/\/$/, '')).toString();
  request = (method, params?) => this.connection.sendRequest(method, params);
  command = (name, argument?) =>
    this.request('workspace/executeCommand', { command: `bugproof.server.${name}`, arguments: [argument] });
  of = (name) => this.diagnostics.get(this.uri(name));
  codes = (name) => this.of(name).map(({ code }) => code);

  /** Sends a notification, and waits until the server has published all that follows from it. */
  async notify(method, params) {
    const before = this.settled;
    await this.connection.sendNotification(method, params);
    await this.until(() => this.settled > before);
  }

  async until(isSo) {
    while (!isSo()) {
      if (this.server.exitCode !== null || this.server.killed) throw new Error('the server has stopped');
      await delay(5);
    }
  }

  open(name, text = read(this.folder, name), languageId = 'typescript') {
    this.versions.set(name, 1);
    return this.notify('textDocument/didOpen', {
      textDocument: { uri: this.uri(name), languageId, version: 1, text },
    });
  }

  async type(name, text) {
    const before = this.settled;
    await this.send(name, text);
    await this.until(() => this.settled > before);
  }

  send(name, text) {
    const version = this.versions.get(name) + 1;
    this.versions.set(name, version);
    return this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: this.uri(name), version },
      contentChanges: [{ text }],
    });
  }

  close = (name) => this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });

  disk(change, name) {
    const type = { created: 1, changed: 2, deleted: 3 }[change];
    return this.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: this.uri(name), type }] });
  }

  actions(name, range = this.of(name)[0].range, only = undefined) {
    return this.request('textDocument/codeAction', {
      textDocument: { uri: this.uri(name) },
      range,
      context: { diagnostics: [], only },
    });
  }

  stop() {
    this.connection.dispose();
    this.server.kill();
  }
}
