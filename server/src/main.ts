import { parentPort } from 'node:worker_threads';
import { createConnection } from 'vscode-languageserver/node';
import { runCli } from './cli/commands';
import { EXIT, processTerminal } from './cli/output/terminal';
import { serveJobs } from './lsp/background/thread';
import { startServer } from './lsp/server';
import { normalisePath } from './workspace/paths';

function fail(error: unknown): void {
  console.error('bugproof: internal error:', error);
  process.exitCode = EXIT.failed;
}

function runCommand(): void {
  process.on('uncaughtException', (error) => {
    fail(error);
    process.exit();
  });
  // A reader such as `head` may close the pipe once it has seen enough.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') fail(error);
  });
  const terminal = processTerminal(normalisePath(process.cwd()));
  process.exitCode = runCli(process.argv.slice(2), terminal, () => startServer(createConnection()));
}

try {
  // The language server runs this same file in a thread, for work on the whole workspace.
  if (parentPort) serveJobs(parentPort);
  else runCommand();
} catch (error) {
  fail(error);
}
