import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { warns: true, installed: false };
const resultsOf = (files) => new TestProject(files, options).warnings().map(({ result }) => result);

describe('a failure behind some indirection', () => {
  samples(
    {
      'in a class that a container makes': `import { container } from 'tsyringe';
        class Feed { async load() { await fetch('http://a.b'); } }
        setInterval(»async () => { await container.resolve(Feed).load(); });`,
      'in a method that is called apply': `class Book { apply(text: string) { return fetch(text); } }
        export class Feed {
          constructor(private readonly book: Book) { setInterval(»async () => { await this.book.apply('a'); }); }
        }`,
      "in a collection that is hung on a package's object": {
        'bot.js': `import { Client, Collection } from 'discord.js';
          const client = new Client();
          client.commands = new Collection();
          client.commands.set('a', { async execute() { await fetch('http://a.b'); } });
          client.on('interactionCreate', »async (asked) => { await asked.client.commands.get(asked.name)?.execute(); });`,
      },
    },
    options,
  );

  for (const awaited of ['firstValueFrom(this.http.get("/"))', 'this.http.get("/").toPromise()'])
    it(`in ${awaited}`, () => {
      const app = `import { Component, inject } from '@angular/core';
        import { HttpClient } from '@angular/common/http';
        import { firstValueFrom } from 'rxjs';
        @Component({ template: '<a (click)="save()"></a>' })
        export class App { http = inject(HttpClient); async save() { await ${awaited}; } }`;
      assert.deepEqual(resultsOf(app), ['lost-action']);
    });

  it('but of what Angular gives for a token, nothing is known', () => {
    const app = `import { Component, inject, InjectionToken } from '@angular/core';
      const STORE = new InjectionToken('store');
      @Component({ template: '<a (click)="save()"></a>' })
      export class App { store = inject(STORE); save() { this.store.save(); } }`;
    const statuses = new TestProject(app, options).entryPoints().map(({ status }) => status);
    assert.deepEqual(statuses, ['unproven']);
  });

  it("in Svelte's context", () => {
    const files = {
      'App.svelte': `<script>\nimport { setContext } from 'svelte';\nsetContext('team', { async leave() { await fetch('/'); } });\n</script>`,
      'Leave.svelte': `<script>\nimport { getContext } from 'svelte';\nconst team = getContext('team');\n</script>\n<a on:click={() => team.leave()}>a</a>`,
    };
    assert.deepEqual(resultsOf(files), ['lost-action']);
  });
});

describe("an application's other half", () => {
  it('waits for the reply that a failure in its web worker skips', () => {
    const worker = (rest) => ({ 'worker.js': `self.onmessage = async () => { await fetch('/'); ${rest} };` });
    assert.deepEqual([resultsOf(worker('self.postMessage(1);')), resultsOf(worker(''))], [['hangs'], []]);
  });
});

describe("a page's global handler", () => {
  it('tells the user by writing into the page', () => {
    const page = (telling) => ({
      'page.js': `window.addEventListener('unhandledrejection', (event) => { ${telling}; });
        document.body.addEventListener('click', async () => { await fetch('/'); });`,
    });
    assert.deepEqual(resultsOf(page('document.body.textContent = event.reason')), []);
    assert.deepEqual(resultsOf(page('console.error(event.reason)')), ['lost-action']);
  });
});
