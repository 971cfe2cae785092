import type { Host } from '../model/host';
import { ALL_CAUGHT, LISTEN, NOTHING_CAUGHT } from './shared';

export const nodeCron: Host = {
  name: 'node-cron',
  package: 'node-cron',
  versions: '>=3',
  runtime: 'node',
  entries: [{ call: ['node-cron:{schedule,createTask}'], handlers: 1, label: 'cron task' }],
  ...ALL_CAUGHT,
};

const cronJobs = {
  name: 'cron',
  package: 'cron',
  runtime: 'node',
  entries: [
    { call: ['cron:{CronJob,job}'], handlers: 1, label: 'cron task' },
    { call: ['cron:{CronJob,CronJob.from}'], handlers: 0, members: ['onTick'], label: 'cron task' },
  ],
} satisfies Partial<Host>;

export const cron: Host[] = [
  { ...cronJobs, versions: '>=4', ...ALL_CAUGHT },
  {
    ...cronJobs,
    versions: '>=3.5',
    onThrow: 'caught',
    onRejection: 'uncaught',
    caughtWhen: [{ channels: ['rejection'], any: [{ given: 'waitForCompletion' }] }],
  },
  { ...cronJobs, ...NOTHING_CAUGHT },
];

export const croner: Host = {
  name: 'croner',
  package: 'croner',
  entries: [{ call: ['croner:{,Cron}'], handlers: 'all', label: 'cron task' }],
  ...NOTHING_CAUGHT,
  caughtWhen: [{ channels: ['throw', 'rejection'], any: [{ given: 'catch' }] }],
};

export const nodeSchedule: Host = {
  name: 'node-schedule',
  package: 'node-schedule',
  runtime: 'node',
  entries: [{ call: ['node-schedule:scheduleJob'], label: 'scheduled job' }],
  ...NOTHING_CAUGHT,
  caughtWhen: [{ channels: ['throw', 'rejection'], any: [{ resultListener: 'error' }] }],
};

export const bullmq: Host[] = [
  {
    name: 'bullmq',
    runtime: 'node',
    entries: [{ call: ['bullmq:Worker'], handlers: 1, label: '$name processor' }],
    ...ALL_CAUGHT,
    result: 'required',
  },
  {
    name: 'bullmq',
    runtime: 'node',
    entries: [
      { call: [`bullmq:*.${LISTEN}`], events: 'any' },
      { decorator: ['@nestjs/bullmq:{OnWorkerEvent,OnQueueEvent}'], label: '$name listener' },
    ],
    // Its own `emit` catches a throw, and logs it if nobody listens for 'error'.
    onThrow: 'caught',
    onRejection: 'uncaught',
  },
];

export const kafka: Host = {
  name: 'kafkajs',
  package: 'kafkajs',
  runtime: 'node',
  entries: [{ call: ['kafkajs:*.run'], members: ['eachMessage', 'eachBatch'], label: '$name handler' }],
  onThrow: 'logged',
  onRejection: 'logged',
  // Other failures are tried again. A SyntaxError or a TypeError stops the consumer, and a bad message never passes.
  stopsOn: ['input'],
  outsideData: [{ at: '$0.message', holds: 'optional-texts' }],
};

export const bots: Host[] = ['telegraf', 'grammy'].map((name) => ({
  name,
  package: name,
  runtime: 'node',
  entries: [
    {
      call: [`${name}:*.{use,on,command,hears,action,start,help,callbackQuery,inlineQuery}`],
      handlers: 'all',
      label: '$name bot handler',
    },
  ],
  ...NOTHING_CAUGHT,
  stopsOn: ['input', 'environment'],
  caughtWhen: [
    {
      channels: ['throw', 'rejection'],
      any: [
        { calls: [`${name}:{,*.}{Telegraf,Bot}{,()}.catch`, `${name}:().catch`] },
        { catchingMiddleware: [`${name}:*.use`] },
      ],
    },
  ],
}));

export const telegramBotApi: Host = {
  name: 'node-telegram-bot-api',
  package: 'node-telegram-bot-api',
  runtime: 'node',
  entries: [{ call: ['node-telegram-bot-api:*.{onText,onReplyToMessage}'], label: '$name callback' }],
  // Its polling loop catches a throw.
  onThrow: 'logged',
  onRejection: 'uncaught',
};
