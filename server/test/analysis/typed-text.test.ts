import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import { Component, useMemo, useRef, useState } from 'react'; import { TextField, Tabs } from 'some-kit';`;
const options = { prelude, name: 'app.jsx', warns: true };
const page = (mark, body, drawn) => `export default function ${mark}Page(props) { ${body} return ${drawn}; }`;
const STATE = `const [text, setText] = useState('');`;
const FIELD = `<input onChange={(event) => setText(event.target.value)} />`;
const TESTED = `${STATE} new RegExp(text);`;

describe("a user's text in a component's state", () => {
  samples(
    {
      'fails the rendering': page('»', TESTED, FIELD),
      'in a memo': page('»', `${STATE} useMemo(() => new URL(text), [text]);`, FIELD),
      'as the pattern of a match': page('»', `${STATE} props.name.toLowerCase().match(text.trim());`, FIELD),
      "from a package's text field": page('»', TESTED, `<TextField onChange={setText} />`),
      'from its handler': page('»', TESTED, `<TextField onChange={(typed) => setText(typed)} />`),
      "from a component of the project's": `const Box = ({ onText }) => <input onInput={(event) => onText(event.target.value)} />;
        ${page('»', TESTED, '<Box onText={setText} />')}`,
      'in a class': `export default class Page extends Component {
        »render() { new RegExp(this.state.text); return <input onChange={(event) => this.setState({ text: event.target.value })} />; }
      }`,
      'in one field of a record': page(
        '»',
        `const [form, setForm] = useState({}); new URL(form.link);`,
        `<input onChange={(event) => setForm((old) => ({ ...old, link: event.target.value }))} />`,
      ),
      'not in its other fields': page(
        '',
        `const [form, setForm] = useState({}); new URL(form.home);`,
        `<input onChange={(event) => setForm({ ...form, link: event.target.value })} />`,
      ),
      'not a choice': page(
        '',
        TESTED,
        `<><Tabs onChange={setText} /><select onChange={(event) => setText(event.target.value)} /></>`,
      ),
      "not the server's data": page(
        '',
        TESTED,
        `<b onMouseOver={() => fetch('/').then((reply) => reply.text()).then((got) => setText(got), alert)} />`,
      ),
      'not once it is tested': page('', `${STATE} if (URL.canParse(text)) new URL(text);`, FIELD),
      'not too long for storage': page(
        '',
        `${STATE} const save = () => localStorage.setItem('a', JSON.stringify({ text }));`,
        `<b onClick={save}>{${FIELD}}</b>`,
      ),
      "not a router's props": `export default function Page({ link }) { return <b>{new URL(link).host}</b>; }`,
    },
    options,
  );

  const results = (name, code) => new TestProject(code, { name }).warnings().map(({ result }) => result);

  it('is found behind v-model, on a text control alone', () => {
    const component = (tag) => `<template><${tag} v-model="text"></${tag}><b @click="find" /></template>
      <script setup>import { ref } from 'vue'; const text = ref(''); function find() { alert(new RegExp(text.value)); }</script>`;
    assert.deepEqual(results('App.vue', component('textarea')), ['lost-action']);
    assert.deepEqual(results('App.vue', component('select')), []);
  });

  it("is found behind Svelte's bind:value", () => {
    const code = `<script>let text = ''; function find() { alert(new RegExp(text)); }</script>
      <input bind:value={text} /><button on:click={find}>Find</button>`;
    assert.deepEqual(results('App.svelte', code), ['lost-action']);
  });
});

describe('what a handler reads from a control', () => {
  const clicked = (mark, text) =>
    `export const Page = () => { const field = useRef(); return <b onClick={${mark}(event) => new RegExp(${text})} />; };`;
  const reading = (mark, method, use) => `export const Page = () => <input onChange={(event) => {
    const reader = new FileReader(); reader.${mark}onload = () => ${use}; reader.${method}(event.target.files[0]); }} />;`;
  samples(
    {
      'through a ref': clicked('»', 'field.current.value'),
      'through a prompt': clicked('»', "prompt('Which?')"),
      "through a form's data": clicked('»', "new FormData(event.target).get('a')"),
      'through jQuery': clicked('»', "$('#a').val()"),
      'a file that the user has picked': reading('»', 'readAsText', 'JSON.parse(reader.result)'),
      'not the form of a data URL': reading('', 'readAsDataURL', "atob(reader.result.split(',')[1])"),
      'not a part of what a pattern has matched': clicked(
        '',
        "field.current.value.match(/a:b/)?.[0].split(':')[1].length",
      ),
    },
    options,
  );
});

describe("a page's address, read while it is drawn", () => {
  const router = `import { useEffect } from 'react'; import { BrowserRouter as Router, useLocation } from 'react-router-dom';`;
  samples(
    {
      'the state of a location': page('»', 'const { state } = useLocation();', '<b>{state.order}</b>'),
      'not once it is tested': page('', 'const { state } = useLocation();', '<b>{state && state.order}</b>'),
      'the element that its hash names': page(
        '',
        `useEffect(»() => { document.getElementById(location.hash.slice(1)).focus(); });`,
        '<b />',
      ),
    },
    { ...options, prelude: router },
  );

  it('leaves the state of a location alone where no address can be typed', () => {
    const code = `import { useLocation } from 'react-router-dom'; ${page('', 'const { state } = useLocation();', '<b>{state.order}</b>')}`;
    assert.deepEqual(new TestProject(code, options).warnings(), []);
  });

  it('blanks the page where a parameter is missing', () => {
    const code = page(
      '',
      `const id = new URLSearchParams(location.search).get('id');`,
      '<b>{id.toUpperCase()}</b>',
    );
    const [finding] = new TestProject(code, options).warnings(['missing-contract']);
    assert.equal(finding.result, 'blank-page');
  });
});
