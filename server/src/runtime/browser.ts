import type { Hooks, Options } from './core';

const NOTICE_ID = 'error-handler-notice';

export function hookUncaughtErrors({ onError }: Hooks): void {
  self.addEventListener('error', (event) => onError(event.error ?? event.message, 'uncaught exception'));
  self.addEventListener('unhandledrejection', (event) => onError(event.reason, 'unhandled rejection'));
}

/** Returns where the line went. The oldest lines make room for it. */
export function appendToLog(line: string, { log, appName, maxLogBytes }: Options): string {
  const key = log ?? `${appName}/errors.jsonl`;
  let text = `${localStorage.getItem(key) ?? ''}${line}\n`;
  // Storage takes two bytes for each character.
  while (text.length * 2 > maxLogBytes && text.length > line.length + 1)
    text = text.slice(text.indexOf('\n') + 1);
  localStorage.setItem(key, text);
  return 'this browser';
}

export function showMessage(message: string): void {
  document.getElementById(NOTICE_ID)?.remove();
  const notice = Object.assign(document.createElement('div'), { id: NOTICE_ID, textContent: `${message} ` });
  const close = Object.assign(document.createElement('button'), { textContent: 'Close' });
  close.addEventListener('click', () => notice.remove());
  notice.setAttribute('role', 'alert');
  notice.style.cssText =
    'position:fixed;inset:auto 1em 1em;z-index:9999;padding:1em;border:1px solid;background:Canvas;color:CanvasText';
  notice.append(close);
  document.documentElement.append(notice);
}

export function endProgram(): void {
  // A page lives on after an uncaught error.
}

export function isProduction(): boolean {
  return !['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
}
