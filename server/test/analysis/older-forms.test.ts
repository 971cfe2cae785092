import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { name: 'app.js', warns: true, installed: false };
const EXPRESS = { 'package.json': { dependencies: { express: '4' } } };
const routed = (head, route) => ({
  'app.js': `const express = require('express'); ${head}\nexpress().get('/', ${route}).listen(1);`,
  ...EXPRESS,
});
const FETCHES = "function* (req, res) { res.send(yield fetch('http://a.b')); }";

describe('a generator that a library runs as async', () => {
  samples(
    {
      'rejects where a yield fails': routed("const co = require('co');", `co.wrap(»${FETCHES})`),
      'also under another name': routed("const { wrap: async } = require('co');", `async(»${FETCHES})`),
      "and as Bluebird's": routed("const Promise = require('bluebird');", `Promise.coroutine(»${FETCHES})`),
      'can catch that': routed(
        "const co = require('co');",
        "co.wrap(function* (req, res) { try { yield fetch('http://a.b'); } catch { res.end(); } })",
      ),
      'waits for a list that it yields': routed(
        "const co = require('co');",
        'co.wrap(function* (req, res) { try { yield [1].map(() => fetch("http://a.b")); } catch { res.end(); } })',
      ),
    },
    options,
  );
});

describe("a Vue component's class", () => {
  const resultsOf = (members) =>
    new TestProject(
      {
        'A.vue': `<template><a @click="load" /></template>
        <script lang="ts">import { Component, Vue, Watch } from 'vue-property-decorator';
        @Component export default class A extends Vue { isBusy = false; ${members} }</script>`,
      },
      options,
    )
      .warnings()
      .map(({ result }) => result);
  const BUSY = "{ this.isBusy = true; await fetch('/'); this.isBusy = false; }";

  it('gives its methods to its template', () => {
    assert.deepEqual(resultsOf("async load() { await fetch('/'); }"), ['lost-action']);
  });

  it('has hooks and watchers', () => {
    assert.deepEqual(
      resultsOf(`async mounted() ${BUSY} @Watch('id') async onId() ${BUSY} async idle() ${BUSY}`),
      ['stays-busy', 'stays-busy'],
    );
  });
});
