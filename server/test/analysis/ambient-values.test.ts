import { samples } from '../support/project';

const PROJECT = {
  'package.json': {},
  'tsconfig.json': { compilerOptions: { allowJs: true, jsx: 'react-jsx' } },
};
const NOTES = `{ async save() { await fetch('https://example.com/'); } }`;
const EXPRESS = `const app = require('express')(); app.listen(1); const notes = ${NOTES};`;

const component = (call, mark = '»', prelude = '') => `<template><button @click="onSave" /></template>
<script>
${prelude}
export default { methods: { async ${mark}onSave() { await ${call}; } } };
</script>`;

describe('a value that reaches a file with no import', () => {
  describe('is followed', () =>
    samples(
      {
        "as a global of Node's": {
          ...PROJECT,
          'setup.js': `global.notes = ${NOTES};`,
          'job.js': `require('fs'); setInterval(»() => notes.save(), 1000);`,
        },
        "as a package that is put on the page's window": {
          ...PROJECT,
          'setup.js': `import axios from 'axios'; window.http = axios;`,
          'Note.vue': component(`window.http.post('/notes')`),
        },
        "through Electron's bridge, to the handler of its channel": {
          ...PROJECT,
          'main.js': `require('electron').ipcMain.handle('save', () => require('fs').promises.writeFile('a', ''));`,
          'preload.js': `const { contextBridge, ipcRenderer } = require('electron');
            contextBridge.exposeInMainWorld('notes', { save: () => ipcRenderer.invoke('save') });`,
          'Note.jsx': `export const Note = () => <button onClick={»() => window.notes.save()} />;`,
        },
        'as a member of each Vue component': {
          ...PROJECT,
          'main.js': `import { createApp } from 'vue'; createApp({}).config.globalProperties.$notes = ${NOTES};
            import Vue from 'vue'; Vue.prototype.$drafts = ${NOTES};`,
          'Note.vue': component('this.$drafts.save()'),
        },
        'through provide and inject': {
          ...PROJECT,
          'main.js': `import { createApp } from 'vue'; createApp({}).provide('notes', ${NOTES}).provide('drafts', { save() {} });`,
          'Note.vue': component(`inject('notes').save()`, '»', `import { inject } from 'vue';`),
          'Draft.vue': component(`inject('drafts').save()`, '', `import { inject } from 'vue';`),
        },
        'as what Nuxt imports by itself': {
          ...PROJECT,
          'nuxt.config.js': 'export default {};',
          'composables/notes.js': `export const useNotes = () => ({ save: () => $fetch('/notes', { method: 'POST' }) });`,
          'Note.vue': component('useNotes().save()'),
        },
        'as a member that middleware gives the request': {
          ...PROJECT,
          'app.js': `${EXPRESS} app.use((req, res, next) => { req.notes = notes; next(); });
            app.post('/', »async (req, res) => res.json(await req.notes.save()));`,
        },
        'into a table of routes, on an application that has settings': {
          ...PROJECT,
          'app.js': `${EXPRESS} app.set('notes', notes);
            [{ method: 'post', »handler: async (req, res) => res.json(await notes.save()) }].forEach((route) => app[route.method]('/', route.handler));`,
        },
        'as one of the exports that a table takes over': {
          ...PROJECT,
          'jobs.js': `exports.read = () => require('fs').readFileSync('a');`,
          'app.js': `const jobs = { ...require('./jobs') }; setInterval(»() => jobs[process.env.JOB](), 1000);`,
        },
      },
      { warns: true },
    ));

  describe('is not taken', () =>
    samples(
      {
        "for the platform's own global, which it only stands in for": {
          ...PROJECT,
          'setup.js': `global.structuredClone = () => require('fs').readFileSync('a');`,
          'job.js': `require('fs'); setInterval(() => structuredClone({}), 1000);`,
        },
        'from a folder of that name, in a project without Nuxt': {
          ...PROJECT,
          'composables/notes.js': `export const useNotes = () => (${NOTES});`,
          'Note.vue': component('useNotes().save()', ''),
        },
      },
      { warns: true },
    ));
});

describe('a service that is kept by a server', () => {
  const store = `const store = { async load() { await fetch('http://a.b'); } };`;
  const served = (filing, taking) => ({
    'app.js': `import express from 'express'; ${store} const app = express(); ${filing}; app.listen(1);
      app.get('/', »async (req, res) => { ${taking}; res.json(await db.load()); });`,
    'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
  });
  samples(
    {
      'as a setting': served(`app.set('db', store)`, `const db = req.app.get('db')`),
      'among its locals': served('app.locals.db = store', 'const { db } = req.app.locals'),
      'as a decoration': `import fastify from 'fastify'; ${store} const app = fastify(); app.decorate('db', store); app.listen(1);
        setInterval(»async () => { await app.db.load(); });`,
    },
    { name: 'app.js', warns: true, installed: false },
  );
});
