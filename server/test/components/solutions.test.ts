import { samples } from '../support/project';

const SOLUTION = {
  'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
  'tsconfig.app.json': { include: ['src/**/*'], compilerOptions: { paths: { '#app/*': ['./src/*'] } } },
  'src/notes.ts': `export async function save() { await fetch('/notes', { method: 'POST' }); }`,
};
const component = (mark) => `<template><button @click="onSave" /></template>
<script setup lang="ts">
import { save } from '#app/notes';
async function ${mark}onSave() { await save(); }
</script>`;

describe('a tsconfig.json that only refers to others', () => {
  samples(
    {
      "gives a component the aliases of its folder's configuration": {
        ...SOLUTION,
        'src/Note.vue': component('»'),
      },
      'gives them to one that the configuration excludes': {
        ...SOLUTION,
        'tsconfig.app.json': { ...SOLUTION['tsconfig.app.json'], exclude: ['src/Note.vue'] },
        'src/Note.vue': component('»'),
      },
      'lets a file of no configuration import a component': {
        ...SOLUTION,
        'src/Note.vue': component('»'),
        'preview.js': `import './src/Note.vue';`,
      },
      'gives them to JavaScript too': {
        ...SOLUTION,
        'src/Note.jsx': `import { save } from '#app/notes'; export const Note = () => <button onClick={»() => save()} />;`,
      },
      "keeps a component with its application's error handler": {
        ...SOLUTION,
        'src/Note.vue': component('').replace('#app/', './'),
        'src/main.ts': `import { createApp } from 'vue'; const app = createApp({}); app.config.errorHandler = (error) => alert(error);`,
      },
    },
    { warns: true },
  );
});

describe("Nuxt's aliases, before it has generated its configuration", () => {
  const nuxt = (alias) => ({
    'package.json': { dependencies: { nuxt: '4' } },
    'shared/notes.ts': SOLUTION['src/notes.ts'],
    'app/Note.vue': component('»').replace('#app', alias),
  });
  samples({ 'for its root': nuxt('~~/shared'), 'for its shared folder': nuxt('#shared') }, { warns: true });
});
