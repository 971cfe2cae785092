import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import timers from 'node:timers/promises'; import express from 'express'; import http from 'node:http'; import fs from 'node:fs'; import crypto from 'node:crypto'; import zlib from 'node:zlib'; import { z } from 'zod'; declare const input: string;`;
const handlers = (mark, calls) =>
  calls.map((call) => `setTimeout(${mark}async () => { ${call}; });`).join('\n');

describe('known throwers', () => {
  samples(
    {
      'throw on bad input': handlers('»', [
        'JSON.parse(input)',
        "JSON.parse('{')",
        'new URL(input)',
        "new URL(input, 'http://a.b')",
        'new RegExp(`^${input}`)',
        'decodeURI(input)',
        'atob(input)',
        'BigInt(input)',
        'new Date(input).toISOString()',
        "new Intl.DateTimeFormat('en', { timeZone: input })",
        'fs.readFileSync(input)',
        'zlib.gunzipSync(input)',
        'Buffer.from(input).readUInt32BE(0)',
        'crypto.timingSafeEqual(Buffer.from(input), Buffer.alloc(1))',
        'crypto.createHash(input)',
        'new Headers().set(process.argv[2], process.argv[2])',
        "localStorage.setItem('a', input)",
        'document.querySelector(location.hash)',
        'structuredClone({ run: () => 1 })',
        'JSON.stringify({ total: [1n] })',
        "'#'.repeat(20 - input.length)",
        'Buffer.alloc(Number(input))',
        "new Date().toLocaleString('en', { timeZone: input })",
        '(globalThis as any).packet.readUInt32BE(0)',
        "const compile = (pattern: string) => new RegExp(pattern); compile('(')",
        "let file = __dirname + '/a'; if (input) file = input; fs.readFileSync(file)",
        "'a'.match(process.argv[2])",
        "new Intl.DateTimeFormat('en').format(new Date(input))",
        '[input].filter(Boolean).reduce((a, b) => a + b)',
        "new TextDecoder('utf-8', { fatal: true }).decode(Buffer.from(input))",
        'await timers.setTimeout(5, 1, { signal: AbortSignal.timeout(1) })',
        'http.get(process.argv[2])',
        'try { await fetch(input); } catch (e: any) { express.response.status(e.code || 500); }',
        'z.string().parse(input)',
        'await navigator.clipboard.writeText(input)',
        'await new Audio(input).play()',
        'await fetch(input)',
      ]),
      'cannot fail with these arguments': handlers('', [
        "JSON.parse('{}')",
        'JSON.parse(JSON.stringify(input))',
        "new URL('https://a.b')",
        'new URL(`https://a.b/${input}`)',
        "new URL('./a', import.meta.url)",
        'new URL(location.href)',
        'if (URL.canParse(input)) new URL(input)',
        "new RegExp('a+')",
        'new RegExp(`^${RegExp.escape(input)}`)',
        'BigInt(Date.now())',
        'if (/^\\d+$/.test(input)) BigInt(input)',
        'new Date().toISOString()',
        'fs.existsSync(input)',
        'if (fs.existsSync(input)) fs.unlinkSync(input)',
        "fs.readFileSync(__dirname + '/a.txt')",
        "crypto.createHash('sha256')",
        "new Headers().set('a', 'b')",
        "document.querySelector('#a')",
        'structuredClone({ input })',
        'JSON.stringify({ total: 1n }, (_key, value) => String(value))',
        'JSON.stringify({ total: String(1n) })',
        "'#'.repeat(Math.max(0, 20 - input.length))",
        "if (input.length < 20) '#'.repeat(20 - input.length)",
        "new Date().toLocaleString('en', { timeZone: 'UTC' })",
        'const isJson = (_: string) => true; if (isJson(input)) JSON.parse(input)',
        'const text = z.string(); if (text.safeParse(input).success) text.parse(input)',
        "const compile = (pattern: string) => new RegExp(pattern); compile('a+')",
        "JSON.parse(fs.readFileSync(__dirname + '/../package.json', 'utf8'))",
        "let file; if (input) file = __dirname + '/a'; else file = __dirname + '/b'; fs.readFileSync(file)",
        "input.match('a+'); input.match(/a/)",
        "new Intl.DateTimeFormat('en').format(new Date())",
        "[input].filter(Boolean).reduce((a, b) => a + b, ''); input.split('.').reduce((a, b) => a + b)",
        'new TextDecoder().decode(Buffer.from(input))',
        'http.get({ path: input }); http.get(`http://a.b/${input}`)',
        'try { await fetch(input); } catch (e: any) { express.response.status(e.status || 500); }',
        'await timers.setTimeout(5)',
        'let saved = JSON.stringify(1); saved = JSON.stringify(input); JSON.parse(saved)',
        'fs.statSync(input, { throwIfNoEntry: false })',
        String.raw`const tame = (text: string) => text.replace(/\W/g, '\\$&'); new RegExp(tame(input))`,
        'z.string().safeParse(input)',
      ]),
    },
    { prelude },
  );

  it('reads @throws in a library', () => {
    const project = new TestProject({
      'node_modules/money/index.d.ts': `/** @throws on a bad amount */ export function cents(a: string): number; export function show(a: string): string;`,
      'app.ts': `import { cents, show } from 'money'; setTimeout((a: string) => cents(a)); setTimeout((a: string) => show(a));`,
    });
    assert.deepEqual(
      project.entryPoints().map(({ status }) => status),
      ['unguarded', 'unproven'],
    );
  });
});

describe('headers', () => {
  samples(
    {
      'a value from the query': `http.createServer(»(req, res) => { const q = new URLSearchParams(req.url); res.writeHead(302, { Location: q.get('to') ?? '/' }); });`,
      'the length of a body': `http.createServer((req, res) => { const body = req.url!; res.writeHead(200, { 'Content-Length': body.length }); });`,
    },
    { prelude: `import http from 'node:http';` },
  );
});
