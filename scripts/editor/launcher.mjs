#!/usr/bin/env node
// Takes the place of VS Code's executable for @vscode/test-electron, and runs the suite in code-server.
import { parseArgs } from 'node:util';
import { startEditor } from './code-server.mjs';

const TIME_LIMIT_MS = 900_000;

setTimeout(() => {
  console.error('The editor did not finish in time.');
  process.exit(2);
}, TIME_LIMIT_MS);

const { values, positionals } = parseArgs({ strict: false });
// Without the smoke-test driver, the workbench ignores the request to run tests.
const args = ['--disable-workspace-trust', '--vscode-option', 'enable-smoke-test-driver'];
const { url, browser, page } = await startEditor({ args });

await page.exposeFunction('codeAutomationLog', (_level, parts) => console.log(...parts));
await page.exposeFunction('codeAutomationExit', async (code) => {
  await browser.close();
  process.exit(code === 0 ? 0 : 1);
});
const payload = ['extensionDevelopmentPath', 'extensionTestsPath'].map((name) => [
  name,
  `vscode-remote://${new URL(url).host}${values[name]}`,
]);
await page.goto(
  `${url}?${new URLSearchParams({ folder: positionals[0], payload: JSON.stringify(payload) })}`,
);
