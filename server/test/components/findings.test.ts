import assert from 'node:assert/strict';
import { checker, samples, TestProject } from '../support/project';

const WARNS = { warns: true, installed: false };
const setup = (script, template = '') =>
  `<script setup>\n${script}\n</script>\n<template>${template}</template>`;
const ANGULAR = `import { Component, ErrorHandler, inject } from '@angular/core';\nimport { HttpClient } from '@angular/common/http';\n`;
const voter = (mark) =>
  `${ANGULAR}@Component({ template: '<b (click)="vote()"></b>' })\nexport class Vote {\n  http = inject(HttpClient);\n  vote() { this.http.post('/a', {}).${mark}subscribe(); }\n}`;
const interceptor = (test) =>
  `import { HttpInterceptorFn } from '@angular/common/http';\nimport { catchError } from 'rxjs';
  export const tell: HttpInterceptorFn = (request, next) => next(request).pipe(catchError((error) => { if (${test}) alert('No'); throw error; }));`;

describe('Vue components', () => {
  samples(
    {
      'lead into a plain module': {
        'A.vue': setup(`import { post } from './api';\nconst »save = () => post();`, '<b @click="save" />'),
        'api.js': `export const post = () => fetch('/a');`,
      },
      'are read though they bind a whole object both ways': {
        'A.vue': setup(`const »save = () => fetch('/a');`, '<b v-bind.sync="all" @click="save" />'),
      },
      'are reached from a plain module, also without the extension': {
        'A.vue': `<script>\nexport const post = () => fetch('/a');\n</script>`,
        'main.js': `import { post } from './A';\ndocument.body.»onclick = () => post();`,
      },
      'have a finding in the template for code that stands there': {
        'A.vue': setup(`const save = () => fetch('/a');`, '<b @click="open = false; »save()" />'),
      },
      "do not take a loop's variable for the script's": {
        'A.vue': setup(`const run = () => fetch('/a');`, '<b v-for="run in jobs" @click="run" />'),
      },
      'get methods from a mixin and from a script in another file': {
        'A.vue': `<template><b @click="save(1 &lt; 2)" /></template>\n<script src="./a.js" />`,
        'a.js': `import { defineComponent } from 'vue';\nimport saving from './saving';\nexport default defineComponent({ mixins: [saving] });`,
        'saving.js': `export default { methods: { »save() { return fetch('/a'); } } };`,
      },
      'are not covered by another errorHandler than the application’s, nor by a listener of the page': {
        'A.vue': setup(`const »save = () => fetch('/a');`, '<b @click="save" />'),
        'main.js': `export const server = { errorHandler() {} };\nwindow.addEventListener('unhandledrejection', () => alert('No'));`,
      },
      'take only a typed value for input in a watcher': {
        'A.vue': setup(
          `import { ref, watch } from 'vue';\nconst [typed, own, busy] = [ref(''), ref(''), ref(false)];
          watch(typed, »(text) => { busy.value = true; new RegExp(text); busy.value = false; });
          watch(own, (text) => { busy.value = true; new RegExp(text); busy.value = false; });`,
          '<input v-model="typed" />',
        ),
      },
      'heed an ignore comment above the tag': {
        'A.vue': setup(
          `const save = () => fetch('/a');`,
          '\n<!-- bugproof-ignore floating-rejection: never offline -->\n<b\n  @click="open = false; save()" />',
        ),
      },
      'do not take one dispatched action for another': {
        'A.vue': setup(
          `import { store } from 'kit';\nstore.dispatch('load').catch(alert);\nconst »load = async () => { await store.dispatch('load'); };\nconst pick = async () => { await store.dispatch('pick'); };`,
          '<b @click="load" @change="pick" />',
        ),
      },
    },
    WARNS,
  );
});

describe('Svelte components', () => {
  samples(
    {
      "follow a callback prop to the parent's function": {
        'Child.svelte': `<script>let { onSave } = $props();</script>\n<b onclick={»() => onSave()}></b>`,
        'Parent.svelte': `<script>import Child from './Child.svelte';</script>\n<Child onSave={() => fetch('/a')} />`,
      },
      'take a bound variable for typed text': {
        'A.svelte': `<script>let text = '{}'; const »read = () => JSON.parse(text);</script>\n<input bind:value={text} on:change={read} />`,
      },
      'find $lib, and pass over styles in another language': {
        'package.json': { devDependencies: { '@sveltejs/kit': '2' } },
        'src/routes/+page.svelte': `<script lang="ts">import { post } from '$lib/api';</script>\n<b on:click={»() => post()}></b>\n<style lang="scss">\n$a: 1; // no CSS\n</style>`,
        'src/lib/api.ts': `export const post = () => fetch('/a');`,
      },
      'warn of a copy only where its success is announced': {
        'A.svelte': `<script>let note; async function »copy() { await navigator.clipboard.writeText('a'); note = 'Copied'; }
          async function quiet() { await navigator.clipboard.writeText('a'); }</script><b on:click={copy} on:dblclick={quiet}></b>`,
      },
      'stay busy with a flag that starts out set': {
        'A.svelte': `<script>import { onMount } from 'svelte'; let loading = true;\nonMount(»async () => { await fetch('/a'); loading = false; });\nonMount(async () => { await fetch('/b'); });</script>`,
      },
      'hold two scripts on one line': {
        'A.svelte': `<script module>const a = 1</script><script>const »save = () => fetch('/a')</script><b on:click={save}></b>`,
      },
    },
    WARNS,
  );
});

describe('Angular components', () => {
  samples(
    {
      'lose a click whose request fails': { 'vote.ts': voter('»') },
      'do not where an interceptor shows the failure': {
        'vote.ts': voter(''),
        'tell.ts': interceptor('error.status >= 500'),
      },
      'do where it shows only an expired login': {
        'vote.ts': voter('»'),
        'tell.ts': interceptor('error.status === 401'),
      },
      'do not where a catchError shows it, and passes it on': {
        'vote.ts': `import { catchError, throwError } from 'rxjs';\n${voter('pipe(catchError((error) => { alert(error); return throwError(() => error); })).')}`,
      },
      'lose one of a method whose name is a keyword': {
        'row.ts': `${ANGULAR}@Component({ template: '<b (click)="delete()"></b>' })\nexport class Row {\n  async »delete() { await fetch('/a'); }\n}`,
      },
      'do not where an ErrorHandler shows it': {
        'vote.ts': voter(''),
        'app.ts': `${ANGULAR}class Own { handleError(error) { alert(error); } }\nexport const providers = [{ provide: ErrorHandler, useClass: Own }];`,
      },
      'do not take a refresh for the action before it': {
        'list.ts': `${ANGULAR}@Component({ template: '<b (click)="add()"></b>' })\nexport class List {\n  http = inject(HttpClient);\n  ngOnInit() { this.load(); }\n  load() { this.http.get('/a').subscribe(); }\n  add() { this.http.post('/a', {}).subscribe(() => this.load(), alert); }\n}`,
      },
      'do not take a poll for the click that began it': {
        'poll.ts': `${ANGULAR}@Component({ template: '<b (click)="start()"></b>' })\nexport class Poll {\n  constructor(private http: HttpClient) {}\n  start() { setInterval(() => { this.http.get('/a').subscribe(); }); }\n}`,
      },
    },
    WARNS,
  );

  it('follow an edit of the class that a template belongs to', () => {
    const component = (name, url) =>
      `${ANGULAR}@Component({ templateUrl: '${url}' })\nexport class ${name} { save() { return fetch('/a'); } }`;
    const project = new TestProject(
      { 'a.ts': component('A', './other.html'), 'a.html': '<b (click)="save()"></b>' },
      WARNS,
    );
    const counts = [project.warnings().length];
    for (const name of ['A', 'Renamed']) {
      project.write('a.ts', component(name, './a.html'));
      counts.push(project.warnings().length);
    }
    assert.deepEqual(counts, [0, 1, 1]);
  });
});

describe('HTML pages', () => {
  samples(
    {
      'keep their names to themselves': {
        'a.html': `<b onclick="go()"></b><script>const »go = () => fetch('/a');</script>`,
        'b.html': `<b onclick="go()"></b><script>const go = () => 1;</script>`,
      },
      'call a function of a script that they load': {
        'package.json': {},
        'index.html': `<script src="app.js?v=2"></script><b onclick="go()"></b>`,
        'app.js': `function »go() { return fetch('/a'); }`,
      },
      'hold no code in a script of data': {
        'a.html': `<script type="text/template"><b onclick="fetch('/a')"></script>`,
      },
    },
    WARNS,
  );
});

describe('a component that is being typed', () => {
  const WHOLE = {
    'A.vue': `<template>\n  <b v-for="(a, i) in all" @click="save(a); i++">{{ a }}</b>\n</template>\n<script setup>\nconst save = (a) => fetch(a);\n</script>\n`,
    'A.svelte': `<script>\n  const save = (a) => fetch(a);\n</script>\n{#each all as a}<b on:click={() => save(a)}>{a}</b>{/each}\n`,
    'a.html': `<b onclick="save(1)">a</b>\n<script>\n  const save = (a) => fetch(a);\n</script>\n`,
    'a.ts': `${ANGULAR}@Component({ template: \`@if (a) { <b (click)="save(a)"></b> }\` })\nclass A { save = (a) => fetch(a); }`,
  };
  for (const [name, text] of Object.entries(WHOLE))
    it(`gives no failure and no flood: ${name}`, () => {
      const project = new TestProject(
        { [name]: text, 'tsconfig.json': { compilerOptions: { lib: ['es5'], types: [] } } },
        WARNS,
      );
      for (let cut = 0; cut < text.length; cut += 7) {
        const edited = text.slice(0, cut) + text.slice(cut + 4);
        project.write(name, edited);
        const { failures, findings } = checker.check(project.path(name));
        assert.deepEqual(failures, [], edited);
        assert.ok(findings.length <= 2, edited);
        for (const { endLine } of findings) assert.ok(endLine <= edited.split('\n').length, edited);
      }
    });
});

describe("a handler on Svelte's window", () => {
  const page = (event, mark) => ({
    'A.svelte': `<script>
      const tell = () => alert('No');
      const ${mark}read = (event) => JSON.parse(event.target.value);
    </script>
    <svelte:window on:${event}={tell} /><input on:change={read} />`,
  });
  samples(
    {
      'shows what other handlers throw': page('error', ''),
      'not where it hears only rejections': page('unhandledrejection', '»'),
    },
    WARNS,
  );
});
