import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const LIKE = `async function like() { await fetch('/like', { method: 'POST' }); }`;

const resultsOf = (files, dependencies) =>
  new TestProject({ 'package.json': { dependencies }, ...files }, { installed: false })
    .escapes()
    .map(({ result }) => result);

describe('an event that a component sends', () => {
  const inVue = (script, markup) =>
    resultsOf(
      {
        'App.vue': `<script setup>\nimport Card from './Card.vue';\n${LIKE}\n</script>\n<template><Card @thumb-up="like" /></template>`,
        'Card.vue': `<script setup>\nimport { onMounted } from 'vue';\nconst emit = defineEmits(['thumbUp']);\n${script}\n</script>\n<template>${markup}</template>`,
      },
      { vue: '3' },
    );

  it("is its user's action if it passes a click on", () => {
    assert.deepEqual(inVue('', `<a @click="$emit('thumbUp')" />`), ['lost-action']);
    assert.deepEqual(inVue(`function go() { emit('thumbUp'); }`, '<a @click="go" />'), ['lost-action']);
    assert.deepEqual(inVue('', `<a @click="emit('thumbUp')" /><Card @thumb-up="emit('thumbUp')" />`), [
      'lost-action',
    ]);
  });

  it('is none if it follows a load, or work that is done', () => {
    assert.deepEqual(inVue(`onMounted(() => emit('thumbUp'));`, '<a />'), ['logged']);
    assert.deepEqual(inVue(`async function go() { await 1; emit('thumbUp'); }`, '<a @click="go" />'), [
      'logged',
    ]);
  });

  it('is followed in Svelte and in Angular', () => {
    const svelte = {
      'App.svelte': `<script>\nimport Card from './Card.svelte';\n${LIKE}\n</script>\n<Card on:like={like} />`,
      'Card.svelte': `<script>\nimport { createEventDispatcher } from 'svelte';\nconst dispatch = createEventDispatcher();\n</script>\n<a on:click={() => dispatch('like')}>a</a>`,
    };
    const angular = {
      'app.ts': `import { Component, EventEmitter, Output } from '@angular/core';
        @Component({ template: '<a (click)="liked.emit()"></a>' })
        export class Card { @Output() liked = new EventEmitter(); }
        @Component({ template: '<app-card (liked)="like()"></app-card>' })
        export class App { ${LIKE.replace('function ', '')} }`,
    };
    assert.deepEqual(resultsOf(svelte, { svelte: '4' }), ['lost-action']);
    assert.deepEqual(resultsOf(angular, { '@angular/core': '17' }), ['lost-action']);
  });
});

describe("the start-up of Electron's main process", () => {
  const prelude = `import { app, BrowserWindow } from 'electron/main'; import fs from 'node:fs/promises';
function open() { new BrowserWindow({}); }`;
  samples(
    {
      'runs on unseen if it rejects before its window': `app.on('ready', »async () => { await fs.mkdir(app.getPath('temp')); open(); });`,
      'also in a chain': `app.whenReady().»then(async () => { await fs.mkdir(app.getPath('temp')); open(); });`,
      'is seen by a handler that exits': `process.on('unhandledRejection', () => app.exit(1));
        app.on('ready', async () => { await fs.mkdir(app.getPath('temp')); open(); });`,
      'loses nothing once the window is open': `app.on('ready', async () => { open(); await fs.mkdir(app.getPath('temp')); });`,
      'is not ended by a rejection': `setInterval(() => { fs.mkdir(app.getPath('temp')); });`,
    },
    { prelude, name: 'main.js', warns: true, installed: false },
  );
});
