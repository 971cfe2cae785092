import type { CallRegistration, Host, Registration } from '../model/host';
import { ALL_CAUGHT, NOTHING_CAUGHT } from './shared';

// `__vue`, `__svelte`, `__angular` and `__page` are the objects to which workspace/components hands a file's markup.

function inMarkup(host: string): Registration {
  return { call: [`global:${host}.on`], events: 'any', handlers: 1, label: '$name handler' };
}

const VUE_HOOKS =
  '{onMounted,onBeforeMount,onUpdated,onBeforeUpdate,onBeforeUnmount,onUnmounted,onActivated,onDeactivated,watchEffect,watchPostEffect}';
const VUE_LIFE = [
  '{created,mounted,updated,unmounted,destroyed,activated,deactivated}',
  'before{Create,Mount,Update,Unmount,Destroy}',
];
const VUE_CLASSES =
  '{vue-class-component,vue-property-decorator,nuxt-property-decorator,vue-facing-decorator}';
const VUE_OPTIONS: CallRegistration = {
  call: [
    'vue:{,defineComponent,createApp,extend}',
    'global:{__vue.component,Vue,Vue.createApp,defineComponent}',
  ],
  handlers: 0,
};
const VUE = {
  name: 'vue',
  runtime: 'browser',
  onThrow: 'logged',
  onRejection: 'logged',
  swallows: true,
  caughtWhen: [
    {
      channels: ['throw', 'rejection'],
      any: [{ sets: 'config.errorHandler' }, { calls: ['vue:onErrorCaptured'] }],
    },
  ],
} satisfies Partial<Host>;

export const vue: Host[] = [
  {
    ...VUE,
    entries: [
      inMarkup('__vue'),
      { call: ['vue:h'], handlers: 1, members: ['on*'], label: '$name handler' },
      { call: [`vue:${VUE_HOOKS}`], handlers: 0, label: '$name callback' },
      {
        ...VUE_OPTIONS,
        members: VUE_LIFE,
        nestedIn: 'mixins',
        label: '$name hook',
      },
      { method: VUE_LIFE, extends: [`${VUE_CLASSES}:*`], label: '$name hook' },
    ],
  },
  {
    ...VUE,
    entries: [
      { call: ['vue:watch'], handlers: 1, label: '$name callback' },
      { ...VUE_OPTIONS, section: 'watch', members: ['handler'], label: 'watcher' },
      { decorator: [`${VUE_CLASSES}:Watch`], label: 'watcher $name' },
    ],
    watches: true,
  },
  {
    // The navigation is given up, and the router only logs why.
    ...VUE,
    entries: [{ call: ['vue-router:{,*.}{beforeEach,beforeResolve}'], label: 'navigation guard' }],
    caughtWhen: [{ channels: ['throw', 'rejection'], any: [{ calls: ['vue-router:*.onError'] }] }],
    failureResult: 'lost-action',
    result: 'required',
  },
  {
    // Nuxt imports these by itself.
    ...VUE,
    package: 'nuxt',
    entries: [
      { call: [`global:${VUE_HOOKS}`], handlers: 0, label: '$name callback' },
      { call: ['global:watch'], handlers: 1, label: '$name callback' },
    ],
  },
];

const SVELTE = { name: 'svelte', runtime: 'browser' } satisfies Partial<Host>;

export const svelte: Host[] = [
  {
    ...SVELTE,
    ...NOTHING_CAUGHT,
    entries: [
      inMarkup('__svelte'),
      {
        call: ['svelte:{onMount,onDestroy,beforeUpdate,afterUpdate}', 'global:$effect{,.pre}'],
        handlers: 0,
        label: '$name callback',
      },
    ],
    result: 'optional',
  },
  {
    ...SVELTE,
    ...NOTHING_CAUGHT,
    entries: [{ call: ['global:__svelte.await'], label: 'await block' }],
    failureResult: 'lost-action',
    result: 'required',
  },
  {
    ...SVELTE,
    ...ALL_CAUGHT,
    entries: [{ call: ['global:__svelte.awaitOrCatch'], label: 'await block' }],
    result: 'required',
  },
];

export const svelteKit: Host = {
  name: 'sveltekit',
  package: '@sveltejs/kit',
  entries: [
    { export: ['load'], files: ['**/+{page,layout}{,.server}.{js,ts}'], label: '$name' },
    { export: ['actions'], files: ['**/+page.server.{js,ts}'], isTable: true, label: 'form action' },
    {
      export: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'HEAD', 'fallback'],
      files: ['**/+server.{js,ts}'],
      label: '$name handler',
    },
    {
      export: ['handle', 'handleFetch', 'handleError'],
      files: ['**/hooks.{server,client}.{js,ts}'],
      label: '$name hook',
    },
  ],
  ...ALL_CAUGHT,
  serves: {},
  result: 'required',
};

/** Angular gives each failure to its `ErrorHandler`, which by default logs it. */
export const angular: Host = {
  name: 'angular',
  package: '@angular/core',
  runtime: 'browser',
  entries: [
    inMarkup('__angular'),
    { decorator: ['@angular/core:HostListener'], label: '$name listener' },
    {
      method: ['ng{OnInit,OnChanges,OnDestroy,DoCheck}', 'ngAfter{Content,View}{Init,Checked}'],
      extends: ['@angular/core:{Component,Directive,Injectable,Pipe}'],
      label: '$name',
    },
    { call: ['@angular/core:{effect,afterNextRender}'], handlers: 0, label: '$name callback' },
  ],
  onThrow: 'logged',
  onRejection: 'logged',
  result: 'optional',
};

export const pageAttributes: Host = {
  name: 'html',
  runtime: 'browser',
  entries: [inMarkup('__page')],
  ...NOTHING_CAUGHT,
  result: 'optional',
};
