import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HOSTS } from '../../src/hosts';
import { LEAN, report } from '../support/cli';
import { layOut } from '../support/scratch';

const textOf = (page) => readFileSync(page, 'utf8');
const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

describe('the manual', () => {
  it('links only to pages, headings and images that exist', () => {
    const pages = readdirSync('docs', { recursive: true }).map((name) => join('docs', String(name)));
    const anchorsOf = (page) =>
      [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title.toLowerCase().replace(/[?,']/g, '').replaceAll(' ', '-'),
      );
    const broken = ['README.md', ...pages.filter((name) => name.endsWith('.md'))].flatMap((page) =>
      [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)]
        .filter(([, path, anchor]) => {
          const target = path ? join(dirname(page), path) : page;
          return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });

  it('has an extension page that needs no other file, and a walkthrough whose pictures and commands exist', () => {
    assert.doesNotMatch(textOf('client/README.md'), /\]\(/);
    const { walkthroughs, commands } = JSON.parse(textOf('package.json')).contributes;
    const known = [...commands.map(({ command }) => command), 'bugproof.entryPoints.focus'];
    for (const { media, description } of walkthroughs[0].steps) {
      assert.ok(existsSync(media.image), media.image);
      for (const [, command] of description.matchAll(/command:([\w.]+)/g))
        assert.ok(known.includes(command), command);
    }
  });

  it('names each host', () => {
    const missing = HOSTS.filter(({ name }) => !textOf('docs/hosts.md').includes(`\`${name}\``));
    assert.deepEqual(missing, []);
  });

  it('has configuration samples that do what it says', () => {
    const statuses = textOf('docs/configuration.md')
      .split(/^## /m)
      .flatMap((section) =>
        blocksOf(section, 'jsonc').map((config) => {
          const files = { ...LEAN, 'bugproof.json': config, 'app.ts': blocksOf(section, 'ts')[0] ?? '' };
          return report(layOut(files)).entryPoints.map(({ name, status }) => `${name}: ${status}`);
        }),
      );
    assert.deepEqual(statuses, [
      [],
      [],
      ['job processor: unguarded'],
      ['setTimeout callback: unguarded', 'setTimeout callback: guarded'],
      [],
    ]);
  });
});
