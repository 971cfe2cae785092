import { spawnSync } from 'node:child_process';

console.log('\n$ bugproof check    (in test-fixtures/example-app)\n');
const { status } = spawnSync(process.execPath, ['../../dist/cli.js', 'check'], {
  cwd: 'test-fixtures/example-app',
  stdio: 'inherit',
});

// The example is faulty on purpose, so its findings are success here.
if (status !== 1) throw new Error(`The check of the example ended with ${status}.`);
console.log(`
Install the extension:  code --install-extension bugproof.vsix
Check your own code:    node dist/cli.js check PATH
`);
