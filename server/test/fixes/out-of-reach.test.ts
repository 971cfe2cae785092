import assert from 'node:assert/strict';
import { fixed, leaves, mends } from '../support/fixing';

const NOTICE = `import toast from 'kit'; export const warn = () => toast.error('No');`;

describe('what a catch cannot show', () => {
  it("is the page's notice, in a service worker", () => {
    const { text } = fixed({
      'sw.js': `self.skipWaiting();\nself.addEventListener('notificationclick', async (event) => {\n  use(await fetch(event.url));\n});`,
      'page.js': NOTICE,
    });
    assert.match(text, /catch \(error\) \{\s+console\.error\(.*\);\s+\}/);
  });

  const component = (field) => `${NOTICE} import { Component } from '@angular/core';
    @Component({ template: '' })
    export class Home {
      isLoading = true; ${field};
      ngOnInit() {
        fetch('a').then((reply) => { this.config = reply; this.isLoading = false; });
      }
    }`;
  leaves(
    {
      'a page whose field would stay empty': [component('config?: Response'), /without its data/],
      'a page whose messages are translated by a tag': [
        `import toast from 'kit'; export const warn = () => toast.error(t\`No\`);
        document.body.addEventListener('click', async () => { use(await fetch('a')); });`,
        /translates its messages/,
      ],
    },
    { name: 'app.ts' },
  );
  mends(
    {
      'is no obstacle where the field has something to show': [
        component('config: unknown = []'),
        /toast\.error\('Something/,
      ],
    },
    { name: 'app.ts' },
  );
});

describe('what a fix writes of its own', () => {
  mends({
    'names a type by the function that gives it': [
      {
        'cli.ts': `#!/usr/bin/env node
            import { Command } from 'commander'; import { settingsOf } from './settings';
            new Command().action((path: string) => {
              const settings = settingsOf(path);
              setTimeout(() => console.log(settings));
${'console.log(path);\n'.repeat(30)}
            });`,
        'settings.ts': `import fs from 'node:fs'; import type { Settings } from 'kit';
            export function settingsOf(path: string): Settings { return JSON.parse(fs.readFileSync(path, 'utf8')); }`,
      },
      /let settings: ReturnType<typeof settingsOf>;/,
    ],
  });
});
