import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A throw-away copy of the example app, with Node's types installed. */
export function copyOfExample() {
  const scratch = mkdtempSync(join(tmpdir(), 'bugproof-'));
  const folder = join(scratch, 'price-feed');
  cpSync('test-fixtures/example-app', folder, { recursive: true });
  for (const name of ['@types/node', 'undici-types']) {
    cpSync(join('node_modules', name), join(folder, 'node_modules', name), { recursive: true });
  }
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
