import { isMainThread } from 'node:worker_threads';
import type { Hook } from './core';

/** How long the application's own listener gets to end the process in its own way. */
const OWN_HANDLER_MS = 30_000;

export function hookUncaughtErrors(report: Hook): void {
  let fatalErrors = 0;

  function onFatal(error: unknown, where: string): void {
    const isShared = process.listenerCount('uncaughtException') > 1;
    fatalErrors++;
    void report(error, where).then((goOn) => {
      if (goOn) fatalErrors--;
      else if (isShared) setTimeout(() => endProgram(error), OWN_HANDLER_MS).unref();
      else endProgram(error);
    });
  }

  const onException = (error: unknown): void => onFatal(error, 'uncaught exception');
  // These come first, because a listener of the application's own may exit at once.
  process.prependListener('uncaughtException', onException);
  process.prependListener('unhandledRejection', (reason) => {
    // An application that listens for rejections decides for itself whether they are fatal.
    if (process.listenerCount('unhandledRejection') > 1) return void report(reason, 'unhandled rejection');
    onFatal(reason, 'unhandled rejection');
    // But for this listener, Node would have given the rejection to these.
    for (const listener of process.listeners('uncaughtException'))
      if (listener !== onException) listener(reason as Error, 'unhandledRejection');
  });
  // Neither an event loop that runs empty nor an `exit(0)` may turn a crash into a success.
  process.on('exit', (code) => {
    if (fatalErrors > 0 && !code) process.exitCode = 1;
  });
}

function endProgram(error: unknown): void {
  if (isMainThread) process.exit(1);
  process.removeAllListeners('uncaughtException');
  process.nextTick(() => {
    // bugproof-ignore unguarded-entry-point: a worker's parent learns of the error only if it is thrown
    throw error;
  });
}

export function showMessage(message: string): void {
  console.error(message);
}
