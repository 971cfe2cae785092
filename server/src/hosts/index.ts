import type { Host } from './model/host';
import * as browser from './records/browser';
import * as components from './records/components';
import * as jobs from './records/jobs';
import * as middleware from './records/middleware';
import * as node from './records/node';
import * as servers from './records/servers';
import * as tools from './records/tools';

export const MAIN_HOST: Host = node.main;
export const RENDERING_HOST: Host = browser.rendering;
export const UNKNOWN_HOST: Host = node.unknownPackages;
export const EMITTER_HOST: Host = node.emitters;
export const WORKER_HOST: Host = node.workers;
export const CALLBACK_HOST: Host = node.nodeCallbacks;

/** The first record that matches wins, so the general shapes come last. */
export const HOSTS: readonly Host[] = [
  ...components.vue,
  ...components.svelte,
  components.svelteKit,
  components.angular,
  components.pageAttributes,
  servers.express5,
  servers.express4,
  middleware.passport,
  middleware.multer,
  middleware.cors,
  middleware.smtpServer,
  servers.fastify,
  servers.koa,
  servers.hono,
  ...servers.nestListeners,
  servers.nest,
  ...servers.next,
  servers.lambda,
  ...servers.ws,
  ...servers.socketIo,
  servers.amqplib,
  ...servers.discord,
  tools.commander,
  tools.yargs,
  jobs.nodeCron,
  ...jobs.cron,
  jobs.croner,
  jobs.nodeSchedule,
  ...jobs.bullmq,
  jobs.kafka,
  ...jobs.bots,
  jobs.telegramBotApi,
  tools.chokidar,
  ...tools.rxjs,
  ...tools.electron,
  ...tools.vscode,
  ...browser.react,
  browser.hookForm,
  browser.reactQuery,
  browser.tauri,
  browser.jquery,
  browser.browserExtensions,
  browser.serviceWorkers,
  browser.customElements,
  browser.browserCallbacks,
  browser.dom,
  browser.domProperties,
  node.timers,
  node.debouncers,
  node.http,
  ...node.connect,
  node.httpUpgrades,
  ...node.streams,
  node.workers,
  node.signals,
  node.processEvents,
  node.listening,
  node.nodeRedInputs,
  node.ircListeners,
  node.emitters,
  node.nodeCallbacks,
  node.formParsers,
  middleware.routeCallbacks,
  middleware.sessionStores,
  node.errorFirstCallbacks,
];
