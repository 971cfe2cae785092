import { dialog } from 'electron';
import type { Hook } from './core';

/** Electron keeps the windows open after an error, and so does this. */
export function hookUncaughtErrors(report: Hook): void {
  process.prependListener('uncaughtException', (error) => void report(error, 'uncaught exception'));
  process.prependListener('unhandledRejection', (reason) => void report(reason, 'unhandled rejection'));
}

/** Electron shows its own box only while nobody else listens. */
export function showMessage(message: string): void {
  dialog.showErrorBox('Error', message);
}
