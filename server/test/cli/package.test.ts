import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { read, REPOSITORY } from '../support/scratch';

describe('each bundle of the build', () => {
  const bundles = readdirSync(`${REPOSITORY}/dist`)
    .filter((name) => name.endsWith('.js'))
    .map((name) => `dist/${name}`);

  it("is in the npm package, but for the editor's client", () => {
    const listing = execSync('npm pack --dry-run --json --ignore-scripts', {
      cwd: REPOSITORY,
      encoding: 'utf8',
    });
    const packed = JSON.parse(listing)[0].files.map(({ path }) => path);
    assert.deepEqual(
      bundles.filter((each) => !packed.includes(each)),
      ['dist/client.js'],
    );
  });

  it('is in the extension', () => {
    const kept = read(REPOSITORY, '.vscodeignore').split(/\r?\n/);
    assert.deepEqual(
      bundles.filter((each) => !kept.includes(`!${each}`)),
      [],
    );
  });
});
