import type { CancellationToken, Disposable, ExtensionContext, LogOutputChannel } from 'vscode';
import {
  ErrorAction,
  ExecuteCommandRequest,
  LanguageClient,
  TransportKind,
  WorkDoneProgress,
  type ErrorHandler,
  type StaticFeature,
} from 'vscode-languageclient/node';
import type { Commands, Notifications } from '../../server/src/lsp/messages';

const SCRIPTS = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];

// Components go by their extension: without the framework's own extension, they have no language.
const DOCUMENTS = [
  ...SCRIPTS.flatMap((language) => ['file', 'untitled'].map((scheme) => ({ language, scheme }))),
  { pattern: '**/*.{vue,svelte,html,htm}', scheme: 'file' },
];

/** Tells the server that `bugproof.ignore` is there. */
const ASKS_FOR_REASONS: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { bugproofAsksForReasons: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

export function createClient(context: ExtensionContext, outputChannel: LogOutputChannel): LanguageClient {
  const server = {
    module: context.asAbsolutePath('dist/cli.js'),
    args: ['lsp'],
    transport: TransportKind.stdio,
  };
  // Writes to a server that has just died fail. By default a few of those would stop the client, with no restart.
  const errorHandler: ErrorHandler = {
    error: () => ({ action: ErrorAction.Continue, handled: true }),
    closed: () => restarts.closed(),
  };
  const client = new LanguageClient(
    'bugproof',
    'Bugproof',
    { run: server, debug: { ...server, options: { execArgv: ['--inspect=6009'] } } },
    { documentSelector: DOCUMENTS, outputChannel, errorHandler },
  );
  client.registerFeature(ASKS_FOR_REASONS);
  const restarts = client.createDefaultErrorHandler();
  return client;
}

export function listen<Method extends keyof Notifications>(
  client: LanguageClient,
  method: Method,
  handler: (params: Notifications[Method]) => void,
): Disposable {
  return client.onNotification(method, handler);
}

export function ask<Name extends keyof Commands>(
  client: LanguageClient,
  command: Name,
  argument: Commands[Name][0],
): Promise<Commands[Name][1]> {
  return client.sendRequest(ExecuteCommandRequest.method, { command, arguments: [argument] });
}

export async function scan(
  client: LanguageClient,
  token: CancellationToken,
  report: (percent: number, message?: string) => void,
): Promise<string> {
  const workDoneToken = `scan-${Date.now()}`;
  const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (update) => {
    if (update.kind !== 'end') report(update.percentage ?? 0, update.message);
  });
  try {
    return await client.sendRequest(
      ExecuteCommandRequest.method,
      { command: 'bugproof.server.scan', workDoneToken },
      token,
    );
  } finally {
    listener.dispose();
  }
}
