import { isMainThread } from 'node:worker_threads';
import type { Hook } from './core';

/** How long the application's own listener gets to end the process in its own way. */
const OWN_HANDLER_MS = 30_000;

export function hookUncaughtErrors(report: Hook): void {
  let fatalErrors = 0;

  function onFatal(error: unknown, where: string): void {
    const isShared = process.listenerCount('uncaughtException') > 1;
    fatalErrors++;
    const outcome = report(error, where);
    // To wait even a moment would let the next timer run, on whatever the failure has left.
    if (!outcome && !isShared) endProgram(error);
    void Promise.resolve(outcome).then((goOn) => {
      if (goOn) fatalErrors--;
      else if (isShared) setTimeout(() => endProgram(error), OWN_HANDLER_MS).unref();
      else process.nextTick(endProgram, error);
    });
  }

  const onException = (error: unknown): void => onFatal(error, 'uncaught exception');
  // These come first, because a listener of the application's own may exit at once.
  process.prependListener('uncaughtException', onException);
  process.prependListener('unhandledRejection', (reason) => {
    // An application that listens for rejections decides for itself whether they are fatal.
    if (process.listenerCount('unhandledRejection') > 1) return void report(reason, 'unhandled rejection');
    // But for this listener, Node would have given the rejection to the monitors and the listeners for exceptions.
    for (const monitor of process.listeners('uncaughtExceptionMonitor'))
      monitor(reason as Error, 'unhandledRejection');
    onFatal(reason, 'unhandled rejection');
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
  process.removeAllListeners('uncaughtExceptionMonitor');
  // bugproof-ignore unguarded-entry-point: a worker's parent learns of the error only if it is thrown
  throw error;
}

export function showMessage(message: string): void {
  console.error(message);
}
