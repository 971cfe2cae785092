/* eslint-disable @typescript-eslint/no-require-imports -- A parser is loaded only when a file needs it. */
import type * as vue from '@vue/compiler-dom';
import type * as angular from 'angular-html-parser';
import type * as html from 'parse5';
import type * as svelte from 'svelte/compiler';

// The build gives each a bundle of its own, with just these members: see scripts/parser-bundles.mjs.
export const PARSERS = {
  vue: () => require('@vue/compiler-dom') as Pick<typeof vue, 'parse' | 'NodeTypes' | 'ErrorCodes'>,
  svelte: () => require('svelte/compiler') as Pick<typeof svelte, 'parse'>,
  angular: () => require('angular-html-parser') as Pick<typeof angular, 'parse'>,
  html: () => require('parse5') as Pick<typeof html, 'parse'>,
};
