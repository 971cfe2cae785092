// Runs client/test in a real VS Code: the desktop one where it can be downloaded, else code-server.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { installCodeServer } from './code-server.mjs';
import { copyOfExample } from './example.mjs';

const { values } = parseArgs({ options: { 'code-server': { type: 'boolean' } } });

async function findEditor() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (hasDisplay && !values['code-server']) {
    try {
      return await downloadAndUnzipVSCode();
    } catch (error) {
      console.error(`Desktop VS Code could not be downloaded (${error.message}). Using code-server.`);
    }
  }
  installCodeServer();
  // An archive or a copy of the repository can lose the file's mode.
  chmodSync('scripts/editor/launcher.mjs', 0o755);
  return resolve('scripts/editor/launcher.mjs');
}

await build({ entryPoints: ['client/test/*.ts'], outdir: 'dist/test', platform: 'node', format: 'cjs' });
const folder = copyOfExample();
const resultFile = resolve(folder, '../result.txt');
await runTests({
  vscodeExecutablePath: await findEditor(),
  extensionDevelopmentPath: resolve('.'),
  extensionTestsPath: resolve('dist/test/index.js'),
  launchArgs: [folder],
  extensionTestsEnv: { BUGPROOF_RESULT_FILE: resultFile },
});

// The workbench reports success when its extension host dies, so only the suite's own word counts.
if (!existsSync(resultFile)) throw new Error('The editor closed before the suite had finished.');
console.log(readFileSync(resultFile, 'utf8'));
