import { OBSERVABLES } from '../apis/protocols';
import type { Host, OutsideData } from '../model/host';
import { ALL_CAUGHT, LISTEN, NOTHING_CAUGHT, THROW_TO_HOST } from './shared';

export const commander: Host = {
  name: 'commander',
  runtime: 'node',
  entries: [{ call: ['commander:*.{action,hook}'], label: 'command action' }],
  outsideData: [{ at: '$0', holds: 'text', local: true }],
  ...NOTHING_CAUGHT,
  caughtWhen: [
    { channels: ['throw'], any: [{ guardedCalls: ['commander:{,*.}{parse,parseAsync}'] }] },
    {
      channels: ['rejection'],
      any: [{ guardedCalls: ['commander:{,*.}parseAsync'], never: ['commander:{,*.}parse'] }],
    },
  ],
  phase: 'command',
};

export const yargs: Host = {
  name: 'yargs',
  runtime: 'node',
  entries: [
    { call: ['yargs:{,*.}command'], handlers: 3, label: '$name command' },
    { call: ['yargs:{,*.}command'], handlers: 0, members: ['handler'], label: 'command $name' },
  ],
  ...NOTHING_CAUGHT,
  caughtWhen: [
    { channels: ['throw'], any: [{ guardedCalls: ['yargs:{,*.}{parse,parseSync,parseAsync}'] }] },
    {
      channels: ['rejection'],
      any: [{ noCalls: ['yargs:{,*.}fail'] }, { guardedCalls: ['yargs:{,*.}parseAsync'] }],
    },
  ],
  phase: 'command',
};

export const chokidar: Host = {
  name: 'chokidar',
  runtime: 'node',
  entries: [{ call: [`chokidar:*.${LISTEN}`], events: 'any' }],
  ...NOTHING_CAUGHT,
};

const ERROR_CALLBACK = {
  chainEnd: OBSERVABLES.end,
  errorArgument: OBSERVABLES.errorArgument,
  errorMember: OBSERVABLES.errorMember,
  recoveredBy: OBSERVABLES.recoveredBy,
};

export const rxjs: Host[] = [
  {
    name: 'rxjs',
    entries: [
      {
        call: ['rxjs:*.subscribe', '@angular/common:*.subscribe'],
        handlers: 'all',
        members: ['next', 'error', 'complete'],
        label: 'subscriber',
      },
    ],
    ...NOTHING_CAUGHT,
  },
  {
    name: 'rxjs',
    entries: [
      {
        call: ['rxjs:{mergeMap,switchMap,concatMap,exhaustMap,flatMap,catchError}'],
        handlers: 0,
        label: '$name operator',
      },
    ],
    ...NOTHING_CAUGHT,
    caughtWhen: [{ channels: ['throw', 'rejection'], any: [ERROR_CALLBACK] }],
    result: 'required',
  },
  {
    name: 'rxjs',
    entries: [
      { call: ['rxjs:{map,filter,tap,scan,reduce,takeWhile}'], handlers: 0, label: '$name operator' },
    ],
    ...NOTHING_CAUGHT,
    caughtWhen: [{ channels: ['throw'], any: [ERROR_CALLBACK] }],
    result: 'required',
  },
];

const IPC_ARGUMENTS: OutsideData[] = ['$1', '$2', '$3'].map((at) => ({ at, isOwn: true }));

export const electron: Host[] = [
  {
    name: 'electron',
    entries: [{ call: ['electron:*.{handle,handleOnce}'], events: 'any', label: '$name IPC handler' }],
    outsideData: IPC_ARGUMENTS,
    badData: THROW_TO_HOST,
    ...ALL_CAUGHT,
    result: 'required',
  },
  {
    name: 'electron',
    entries: [{ call: [`electron:*.${LISTEN}`], events: 'any' }],
    outsideData: [
      ...IPC_ARGUMENTS.map((data) => ({ ...data, on: ['electron:*{ipc,Ipc}{Main,Renderer}*'] })),
      // Another process sends it, which may be another version, and it is null where none was sent.
      { at: '$3', events: ['second-instance'] },
    ],
    // The main process shows a dialog or a warning, a renderer logs; both go on.
    onThrow: 'logged',
    onRejection: 'logged',
  },
  {
    name: 'electron',
    entries: [
      {
        call: ['electron:{,*.}{buildFromTemplate,MenuItem}'],
        members: ['click'],
        nestedIn: 'submenu',
        label: 'menu $name handler',
      },
    ],
    onThrow: 'logged',
    onRejection: 'logged',
  },
];

export const vscode: Host[] = [
  {
    name: 'vscode',
    runtime: 'node',
    entries: [{ call: ['vscode:*.registerCommand'], handlers: 1, label: '$name command' }],
    ...ALL_CAUGHT,
    result: 'required',
    outsideData: [{ at: '$*', local: true }],
    badData: THROW_TO_HOST,
  },
  {
    name: 'vscode',
    runtime: 'node',
    entries: [{ call: ['vscode:*.onDidReceiveMessage'], handlers: 0, label: '$name listener' }],
    onThrow: 'logged',
    onRejection: 'logged',
    outsideData: [{ at: '$0', isOwn: true }],
  },
  {
    name: 'vscode',
    runtime: 'node',
    entries: [
      { call: ['vscode:*.registerTextEditorCommand'], handlers: 1, label: '$name command' },
      { export: ['activate'], firstParameter: ['context', 'ctx', '_context'], label: '$name' },
    ],
    ...ALL_CAUGHT,
    result: 'required',
  },
  {
    name: 'vscode',
    runtime: 'node',
    entries: [{ call: ['vscode:*.on{Did,Will}*'], handlers: 0, label: '$name listener' }],
    onThrow: 'logged',
    onRejection: 'logged',
  },
];
