import { BOUNDARIES } from '../apis/protocols';
import type { Condition, Host } from '../model/host';
import { MESSAGE_EVENT, NOTHING_CAUGHT } from './shared';

export const serviceWorkers: Host = {
  name: 'service-worker',
  runtime: 'browser',
  entries: [
    {
      call: ['global:{,ServiceWorkerGlobalScope.}addEventListener'],
      events: ['install', 'activate', 'fetch', 'push', 'sync', 'notificationclick'],
      handlers: 1,
    },
  ],
  ...NOTHING_CAUGHT,
};

export const dom: Host = {
  name: 'dom',
  entries: [{ call: ['*:{,*.}addEventListener'], events: 'any', handlers: 1, members: ['handleEvent'] }],
  outsideData: MESSAGE_EVENT,
  ...NOTHING_CAUGHT,
};

export const domProperties: Host = {
  name: 'dom',
  entries: [{ property: ['{global,ws,?}:{,*.}on*'], label: '$name handler' }],
  outsideData: MESSAGE_EVENT,
  ...NOTHING_CAUGHT,
  result: 'optional',
};

export const browserCallbacks: Host = {
  name: 'observer',
  entries: [
    {
      call: [
        'global:{Mutation,Resize,Intersection,Performance,Reporting}Observer',
        'perf_hooks:PerformanceObserver',
      ],
      handlers: 0,
      label: '$name callback',
    },
    {
      call: ['global:*.{getCurrentPosition,watchPosition,toBlob}'],
      handlers: 'all',
      label: '$name callback',
    },
  ],
  ...NOTHING_CAUGHT,
};

export const customElements: Host = {
  name: 'custom-element',
  runtime: 'browser',
  entries: [
    {
      method: ['{connected,disconnected,adopted,attributeChanged}Callback'],
      extends: ['global:HTML*Element', '{lit,lit-element}:LitElement'],
      label: '$name',
    },
  ],
  ...NOTHING_CAUGHT,
};

export const browserExtensions: Host = {
  name: 'browser-extension',
  runtime: 'browser',
  entries: [
    {
      call: ['global:{chrome,browser}.*.addListener', '{chrome,webextension-polyfill}:*.addListener'],
      handlers: 0,
      label: '$owner listener',
    },
  ],
  outsideData: [
    { at: '$0', on: ['*:*.onMessage'], isOwn: true },
    { at: '$0', on: ['*:*.onMessageExternal'] },
  ],
  result: 'optional',
  ...NOTHING_CAUGHT,
};

export const tauri: Host = {
  name: 'tauri',
  runtime: 'browser',
  entries: [
    { call: ['@tauri-apps/api:{,*.}{listen,once}'], events: 'any', handlers: 1 },
    { call: ['@tauri-apps/api:*.on{DragDropEvent,FileDropEvent}'], handlers: 0, label: 'drop handler' },
    {
      call: ['@tauri-apps/api:{,*.}{Menu,Submenu,*MenuItem}.new'],
      members: ['action'],
      nestedIn: 'items',
      label: 'menu click handler',
    },
  ],
  ...NOTHING_CAUGHT,
};

const JQUERY = '{jquery:,global:$,global:jQuery}';

export const jquery: Host = {
  name: 'jquery',
  runtime: 'browser',
  entries: [
    { call: [`${JQUERY}*.{on,one,bind,delegate}`], events: 'any' },
    {
      call: [
        `${JQUERY}*.{click,dblclick,change,submit,focus,blur,keydown,keyup,keypress,hover,scroll,resize,ready,done,fail,always}`,
      ],
      label: '$name handler',
    },
    { call: [JQUERY], handlers: 0, label: 'ready handler' },
    {
      call: [`${JQUERY}{,.}{ajax,get,post,getJSON}`],
      members: ['success', 'error', 'complete'],
      label: '$name callback',
    },
  ],
  ...NOTHING_CAUGHT,
  result: 'optional',
};

const ERROR_BOUNDARY: Condition[] = [
  {
    boundary: [
      ...BOUNDARIES.methods.map((name) => ({ defines: name })),
      ...BOUNDARIES.packages.map((name) => ({ imports: name })),
      { calls: BOUNDARIES.routers },
      { file: '**/app/**/{error,global-error}.*' },
      // The root route of Remix and of React Router's framework has one, written or not.
      { file: '**/app/root.{jsx,tsx}' },
    ],
  },
];

/** Has no registration: a component is an entry point only where a failure of its rendering is worth acting on. */
export const rendering: Host = {
  name: 'react',
  runtime: 'browser',
  entries: [],
  ...NOTHING_CAUGHT,
  throwResult: 'blank-page',
  caughtWhen: [{ channels: ['throw'], any: ERROR_BOUNDARY }],
  result: 'required',
};

const EFFECT = '{react,preact}:{useEffect,useLayoutEffect,useInsertionEffect}';

export const react: Host[] = [
  {
    name: 'react',
    runtime: 'browser',
    // An updater runs in the next render, where no try around the setter sees it.
    entries: [{ call: ['react:{*.setState,useState().1}'], handlers: 0, label: 'state updater' }],
    ...NOTHING_CAUGHT,
    throwResult: 'blank-page',
    caughtWhen: [{ channels: ['throw'], any: ERROR_BOUNDARY }],
    result: 'required',
  },
  {
    name: 'react',
    runtime: 'browser',
    entries: [
      {
        call: [EFFECT],
        handlers: 0,
        label: '$name callback',
      },
      {
        call: [EFFECT],
        handlers: 0,
        returned: true,
        label: '$name clean-up',
      },
      { call: ['react:*.setState'], handlers: 1, label: '$name callback' },
      {
        method: ['componentDidMount', 'componentDidUpdate', 'componentWillUnmount'],
        extends: ['{react,preact}:{Component,PureComponent}'],
        label: '$name',
      },
    ],
    ...NOTHING_CAUGHT,
    throwResult: 'blank-page',
    caughtWhen: [{ channels: ['throw'], any: ERROR_BOUNDARY }],
    result: 'optional',
  },
  {
    name: 'react',
    runtime: 'browser',
    entries: [
      { attribute: ['action', 'formAction'], label: 'form action' },
      { call: ['react:useTransition().1'], label: 'transition' },
    ],
    ...NOTHING_CAUGHT,
    caughtWhen: [{ channels: ['throw', 'rejection'], any: ERROR_BOUNDARY }],
  },
  {
    name: 'react',
    runtime: 'browser',
    entries: [
      { attribute: ['on*'], label: '$name handler' },
      { call: ['react:startTransition'], label: 'transition' },
      { call: ['react-dropzone:useDropzone'], handlers: 0, members: ['on*'], label: '$name handler' },
    ],
    ...NOTHING_CAUGHT,
  },
];

export const hookForm: Host = {
  name: 'react-hook-form',
  package: 'react-hook-form',
  runtime: 'browser',
  entries: [
    {
      call: ['react-hook-form:*.handleSubmit', 'react-hook-form:UseFormHandleSubmit*'],
      handlers: 0,
      label: 'submit handler',
    },
  ],
  ...NOTHING_CAUGHT,
};

/** The callbacks that are given to the hook itself are awaited, and fail the mutation. */
export const reactQuery: Host = {
  name: 'react-query',
  runtime: 'browser',
  entries: [
    {
      call: ['{@tanstack/*,react-query}:*.{mutate,mutateAsync}'],
      handlers: 1,
      members: ['onSuccess', 'onError', 'onSettled'],
      label: '$name callback',
    },
  ],
  ...NOTHING_CAUGHT,
};
