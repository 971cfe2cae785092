import assert from 'node:assert/strict';
import { fixed } from '../support/fixing';
import { samples, TestProject } from '../support/project';

const SAVES = `await fetch('/notes', { method: 'POST' });`;
const PAGE = { 'package.json': { type: 'module', dependencies: { react: '18', vue: '3' } } };

const react = (store, component) => ({ ...PAGE, 'store.tsx': store, 'Note.tsx': component });
const vue = (store, script) => ({
  ...PAGE,
  ...store,
  'Note.vue': `<template><button @click="onSave" /></template>\n<script>\n${script}\n</script>`,
});

const THUNK = `export const save = () => async (dispatch) => { ${SAVES} dispatch({ type: 'saved' }); };`;
const dispatching = (handler) => `import { useDispatch } from 'react-redux'; import { save } from './store';
export function Note() { const dispatch = useDispatch(); return <button onClick={${handler}} />; }`;
const connected = (
  actions,
  mark = '»',
) => `import { connect } from 'react-redux'; import { bindActionCreators } from 'redux';
import { save } from './store';
function Note(props) { return <button onClick={${mark}() => props.save()} />; }
export default connect(null, ${actions})(Note);`;
const ZUSTAND = `import { create } from 'zustand'; import { persist } from 'zustand/middleware';
export const useNotes = create()(persist(() => ({ save: async () => { ${SAVES} } }), { name: 'notes' }));`;
const usingState = (read) => `import { useNotes } from './store';
export function Note() { ${read} return <button onClick={»() => save()} />; }`;
const vuex = (action) => `import 'vuex'; export default { actions: { async ${action}() { ${SAVES} } } };`;

describe("a page's action", () => {
  describe('is followed', () =>
    samples(
      {
        'through dispatch': react(THUNK, dispatching('»() => dispatch(save())')),
        'through the object of connect': react(THUNK, connected('{ save }')),
        'through the function of connect': react(
          THUNK,
          connected('(dispatch) => ({ save: () => dispatch(save()) })'),
        ),
        'through a connect in another file': {
          ...react(
            THUNK,
            `export default function Note(props) { return <button onClick={»() => props.save()} />; }`,
          ),
          'container.tsx': `import { connect } from 'react-redux'; import Shown from './Note'; import { save } from './store';
            export default connect(null, { save })(Shown);`,
        },
        'through bindActionCreators': react(
          THUNK,
          connected('(dispatch) => bindActionCreators({ save }, dispatch)'),
        ),
        'to the promise that a thunk drops': react(
          `export const save = () => (dispatch) => { fetch('/notes').»then(() => dispatch({ type: 'saved' })); };`,
          dispatching('() => dispatch(save())'),
        ),
        "through Zustand's whole state": react(ZUSTAND, usingState('const { save } = useNotes();')),
        'through a selector': react(ZUSTAND, usingState('const save = useNotes((state) => state.save);')),
        'through getState': react(ZUSTAND, usingState('const { save } = useNotes.getState();')),
        "through a context, and not through another's provider": react(
          `import { createContext, useContext } from 'react';
          const Notes = createContext(null); const Drafts = createContext(null);
          export const useNotes = () => useContext(Notes); export const useDrafts = () => useContext(Drafts);
          export function Providers({ children }) {
            const save = async () => { ${SAVES} };
            return <Notes.Provider value={{ save }}><Drafts.Provider value={{ save() {} }}>{children}</Drafts.Provider></Notes.Provider>;
          }`,
          `${usingState('const { save } = useNotes();')}
          import { useDrafts } from './store';
          export function Draft() { const { save } = useDrafts(); return <button onClick={() => save()} />; }`,
        ),
        "through Vuex's dispatch, into the module that it names": vue(
          { 'store/notes.js': vuex('save'), 'store/drafts.js': 'export default { actions: { save() {} } };' },
          `export default { methods: { async »onSave() { await this.$store.dispatch('notes/save'); } } };`,
        ),
        'through a constant': vue(
          {
            'names.js': `export const SAVE = 'save';`,
            'store.js': `import { SAVE } from './names'; ${vuex('[SAVE]')}`,
          },
          `import { SAVE } from './names'; export default { methods: { async »onSave() { await this.$store.dispatch(SAVE); } } };`,
        ),
        'through mapActions': vue(
          { 'store.js': vuex('save') },
          `import { mapActions } from 'vuex';
          export default { methods: { ...mapActions({ keep: 'save' }), async »onSave() { await this.keep(); } } };`,
        ),
        "through Pinia's options": vue(
          {
            'store.js': `import { defineStore } from 'pinia'; export const useNotes = defineStore('notes', { actions: { async save() { ${SAVES} } } });`,
          },
          `import { useNotes } from './store'; export default { methods: { async »onSave() { await useNotes().save(); } } };`,
        ),
        "through Pinia's function": vue(
          {
            'store.js': `import { defineStore } from 'pinia'; export const useNotes = defineStore('notes', () => ({ async save() { ${SAVES} } }));`,
          },
          `import { useNotes } from './store'; export default { methods: { async »onSave() { await useNotes().save(); } } };`,
        ),
      },
      { warns: true },
    ));

  describe('gives no warning', () =>
    samples(
      {
        'where its thunk tells the user, though another caller catches it': react(
          `import toast from 'react-hot-toast';
          export const save = () => async (dispatch) => { try { ${SAVES} } catch (error) { toast.error('Not saved'); throw error; } };`,
          `${dispatching('() => { dispatch(save()).then(close); }')}
          export function useQuietSave() { const dispatch = useDispatch(); return () => dispatch(save()).catch(() => {}); }`,
        ),
        'where its promise goes to the middleware': react(
          `export const save = async () => { ${SAVES} };`,
          connected('{ save }', ''),
        ),
        "for another module's action of the same name": vue(
          { 'store/notes.js': vuex('save'), 'store/drafts.js': 'export default { actions: { save() {} } };' },
          `export default { methods: { async onSave() { await this.$store.dispatch('drafts/save'); } } };`,
        ),
      },
      { warns: true },
    ));

  it('gets a catch where it is dispatched', () => {
    const { 'Note.tsx': component, ...others } = react(THUNK, dispatching('() => dispatch(save())'));
    assert.match(fixed({ 'Note.tsx': component, ...others }).text, /dispatch\(save\(\)\)\.catch\(/);
  });

  it('shares one warning with the others that a store sends through one helper', () => {
    const names = Array.from({ length: 10 }, (_, number) => `save${number}`);
    const project = new TestProject({
      ...PAGE,
      'api.ts': `async function post(path) { return fetch(path, { method: 'POST' }); }
      export const api = { ${names.map((name) => `${name}: () => post('/${name}')`).join()} };`,
      'store.ts': `import { create } from 'zustand'; import { api } from './api';
      export const useNotes = create(() => ({ ${names.map((name) => `${name}Note: () => api.${name}()`).join()} }));`,
      'Note.tsx': `import { useNotes } from './store';
      export function Note() { const notes = useNotes(); return <>${names.map((name) => `<button onClick={() => notes.${name}Note()} />`).join('')}</>; }`,
    });
    assert.deepEqual(
      project.warnings().map(({ at }) => at),
      ['api.ts:1:36'],
    );
  });
});

describe('a helper that both a page and its server load', () => {
  const handlers = [1, 2, 3].map(
    (each) => `<input key="${each}" onChange={(event) => amountOf(event.target.value)} />`,
  );
  samples(
    {
      "takes the page's warnings, and leaves the server its own": {
        ...PAGE,
        'amounts.ts': 'export function amountOf(text: string) { return »BigInt(text); }',
        'Form.tsx': `import { amountOf } from './amounts'; export const Form = () => <>${handlers.join('')}</>;`,
        'server.ts': `import http from 'node:http'; import { amountOf } from './amounts';
          http.createServer(»(req, res) => res.end(String(amountOf(req.url!)))).listen(1);`,
      },
    },
    { warns: true },
  );
});
