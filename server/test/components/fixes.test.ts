import assert from 'node:assert/strict';
import { bugproof } from '../support/cli';
import { fixed, leaves, mends } from '../support/fixing';
import { checkFix, TestProject } from '../support/project';
import { layOut, read } from '../support/scratch';

const BARE = { installed: false };

describe('a fix in a component', () => {
  it('keeps every other byte', () => {
    const around = (body) =>
      `<!-- é -->\r\n<template>\r\n\t<b @click="save(1)" />\r\n</template>\r\n<script setup>\r\nasync function save(id) {\r\n${body}\r\n}\r\n</script>\r\n<style>b { top: 0 }</style>`;
    const folder = layOut({ 'A.vue': `\uFEFF${around('\tawait fetch(id)')}` }, BARE);
    assert.equal(bugproof(folder, 'check', '--fix').status, 0);
    assert.equal(
      read(folder, 'A.vue'),
      `\uFEFF${around("\ttry {\r\n\t\tawait fetch(id)\r\n\t} catch (error) {\r\n\t\tconsole.error('save failed:', error)\r\n\t}")}`,
    );
  });

  it("is written into Svelte's markup, with its import in the script", () => {
    const { text } = fixed(
      {
        'A.svelte': `<script>\n  let a;\n</script>\n\n<b\n  on:click={async () => {\n    await fetch(a);\n  }}\n></b>\n`,
        'other.js': `import toast from 'toasts';\nfetch('a').catch(() => toast.error('No'));\ndocument.title = '';`,
      },
      BARE,
    );
    assert.equal(
      text,
      `<script>\n  import toast from 'toasts';\n\n  let a;\n</script>\n\n<b\n  on:click={async () => {\n    try {\n      await fetch(a);\n    } catch (error) {\n      console.error('click handler failed:', error);\n      toast.error('Something went wrong. Please try again.');\n    }\n  }}\n></b>\n`,
    );
  });

  it('is not written into an attribute', () => {
    const { text, reasons } = fixed({ 'a.html': `<b onclick="fetch('/a')"></b>` }, BARE);
    assert.deepEqual([text, reasons], [undefined, ['no safe edit is known for this code']]);
  });

  it('is not made in a function whose result decides whether a form is sent', () => {
    const page = `<form onsubmit="return check(event.target.value)"></form>\n<script>function check(text) { return JSON.parse(text).length > 0; }</script>`;
    const { text, reasons } = fixed({ 'a.html': page }, BARE);
    assert.deepEqual([text, reasons.length], [undefined, 1]);
  });

  it('is no line comment in markup, where that is text', () => {
    const folder = layOut(
      { 'A.svelte': `// bugproof-ignore unguarded-entry-point: a\n<b on:click={() => fetch('/a')}></b>` },
      BARE,
    );
    assert.equal(bugproof(folder, 'check').status, 1);
    assert.match(bugproof(folder, 'explain', 'A.svelte:2').stdout, /above its line: <!-- bugproof-ignore/);
  });

  it('gives a subscription its error callback', () => {
    const component = (call) =>
      `import { Component } from '@angular/core';\nimport { HttpClient } from '@angular/common/http';\n@Component({ template: '<b (click)="vote()"></b>' })\nexport class Vote {\n  busy = false;\n  constructor(private http: HttpClient) {}\n  vote() {\n    this.busy = true;\n    this.http.get('/a').subscribe(${call});\n  }\n}\n`;
    assert.equal(
      fixed({ 'vote.ts': component('() => {\n      this.busy = false;\n    }') }, BARE).text,
      component(
        "{\n      next: () => {\n        this.busy = false;\n      },\n      error: (error: unknown) => {\n        console.error('vote failed:', error);\n        this.busy = false;\n      },\n    }",
      ),
    );
  });

  it('ignores with a comment of the markup', () => {
    checkFix(
      'Ignore here, with a reason',
      { 'a.html': `<p>\n  <b\n    onclick="fetch('/a')"></b>\n</p>` },
      /^<p>\n {2}<!-- bugproof-ignore unguarded-entry-point: say why this is safe -->\n {2}<b\n/,
      BARE,
    );
  });

  it('removes such a comment when it is idle', () => {
    const project = new TestProject(
      { 'A.vue': `<template>\n  <!-- bugproof-ignore floating-rejection: a -->\n  <b />\n</template>` },
      BARE,
    );
    project.apply(project.fixesOf(project.findings(['unused-ignore'])[0])[0]);
    assert.equal(project.text(), '<template>\n  <b />\n</template>');
  });
});

describe('init in a framework', () => {
  const initialised = (files, name) => {
    const folder = layOut({ 'package.json': { private: true, type: 'module' }, ...files }, BARE);
    assert.equal(bugproof(folder, 'init').status, 0);
    assert.match(bugproof(folder, 'init').stdout, /already has/);
    return read(folder, name).replace(/\s+/g, ' ');
  };
  const HOOK = String.raw`config\.errorHandler = \(error, _component, where\) => void handleError\(error, where\);`;

  for (const [title, main, expected] of [
    [
      'an app in a variable',
      `import { createApp } from 'vue';\nconst app = createApp({});\nready().then(() => app.mount('a'));`,
      `; app\\.${HOOK} ready`,
    ],
    [
      'a chain',
      `import { createApp } from 'vue';\ncreateApp({}).mount('a');`,
      `\\.use\\(\\(app\\) => \\{ app\\.${HOOK} \\}\\)\\.mount`,
    ],
    ['Vue 2', `import Vue from 'vue';\nnew Vue({ el: 'a' });`, `Vue\\.${HOOK} new Vue`],
  ])
    it(`hands Vue's errors to the handler: ${title}`, () => {
      assert.match(
        initialised({ 'main.js': main }, 'main.js'),
        new RegExp(`import \\{ handleError, .*${expected}`),
      );
    });

  it("replaces Angular's ErrorHandler", () => {
    const files = {
      'main.ts': `import { bootstrapApplication } from '@angular/platform-browser';\nimport { config } from './config';\nbootstrapApplication(class {}, config);`,
      'config.ts': `import { provideRouter } from '@angular/router';\nexport const config = { providers: [provideRouter([])] };`,
    };
    assert.match(
      initialised(files, 'config.ts'),
      /import \{ ErrorHandler \} from '@angular\/core';.*import \{ handleError \}.*\[\{ provide: ErrorHandler, useValue: \{ handleError: \(error: unknown\) => void handleError\(error, 'Angular'\) \} \}, provideRouter/,
    );
  });

  it("finds a Svelte application's main", () => {
    const files = {
      'main.js': `import App from './App.svelte';\nexport const a = 1;\nnew App({ target: document.body });`,
      'App.svelte': '',
    };
    assert.match(initialised(files, 'main.js'), /installGlobalHandler\(\);/);
  });
});

describe('a guard in a Svelte component', () => {
  const other = `import toast from 'toasts';\nfetch('a').catch(() => toast.error('No'));\ndocument.title = '';`;
  const row = (markup) => ({
    'A.svelte': `<script>\nlet item = $state({});\nasync function flip() {\n  item = { isRead: !item.isRead };\n  await fetch('a');\n}\n</script>\n<b onclick={flip}>${markup}</b>`,
    'other.js': other,
  });
  mends({ 'may follow an assignment that the markup does not show': [row(''), /toast\.error/] }, BARE);
  leaves(
    {
      'a change that the markup shows in advance': [row('{item.isRead}'), /would not be undone/],
      'a call of a prop': [
        {
          'A.svelte': `<script lang="ts">\nlet { flip }: { flip: () => void } = $props();\n</script>\n<b onclick={() => flip()}></b>`,
          'B.svelte': `<script>\nimport A from './A.svelte';\nexport async function flip() { await fetch('a'); }\nawait flip();\n</script>\n<A {flip} />`,
          'other.js': other,
        },
        /belongs in the function that is given as flip/,
      ],
    },
    BARE,
  );
});
