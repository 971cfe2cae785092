import type { Hook, Options } from './core';

const NOTICE_ID = 'error-handler-notice';

/** Browsers send these with no error: a layout that settles a frame late, and a script from another origin. */
const HARMLESS = /^(ResizeObserver loop|Script error\.?$)/;

export function hookUncaughtErrors(report: Hook): void {
  self.addEventListener('error', (event) => {
    if (event.error || !HARMLESS.test(event.message))
      void report(event.error ?? event.message, 'uncaught exception');
  });
  self.addEventListener('unhandledrejection', (event) => void report(event.reason, 'unhandled rejection'));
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

/** What the page's address holds under the name of a secret. */
export function givenSecrets(name: string): string[] {
  const parameters = `${location.search}${location.hash}`.split(/[?&#]/).map((each) => each.split('='));
  return parameters.map(([key = '', value = '']) => (new RegExp(name, 'i').test(key) ? value : ''));
}

export function isProduction(): boolean {
  return !['localhost', '127.0.0.1', '[::1]'].includes(location.hostname);
}
