import type { ProgramKind, Result } from './model/results';

/** A process that is not the project's own, and that outlives an uncaught error. */
export interface Platform {
  kind: ProgramKind;
  /** Its code imports one of these modules, or is imported by code that does. */
  modules?: string[];
  /** Or its package has this engine, or this dependency and no main of its own for the file. */
  engine?: string;
  dependency?: string;
  /** Or the file's own text shows that it runs in a thread, where the program's global handlers do not count. */
  thread?: RegExp;
  onThrow: Result;
  onRejection: Result;
}

export const PLATFORMS: readonly Platform[] = [
  // An error ends only the thread, and its owner gets an 'error' event.
  {
    kind: 'server',
    thread: /\{[^{}]*\bparentPort\b[^{}]*\}\s*(from|=)\s*\S*worker_threads/,
    onThrow: 'reported',
    onRejection: 'reported',
  },
  { kind: 'extension', modules: ['vscode'], engine: 'vscode', onThrow: 'logged', onRejection: 'logged' },
  {
    kind: 'desktop',
    modules: ['electron', 'electron/main', 'electron/common'],
    onThrow: 'error-box',
    onRejection: 'logged',
  },
  // Their servers listen for uncaught errors, and only log them.
  ...['next', 'nuxt', 'nitropack', '@analogjs/platform'].map((dependency): Platform => ({
    kind: 'server',
    dependency,
    onThrow: 'logged',
    onRejection: 'logged',
  })),
];

/** The files that a framework runs on the server, whatever they import. */
export const SERVER_FILES: Record<string, RegExp> = {
  next: /(^|\/)(pages\/api\/|app\/(.*\/)?route\.|(middleware|instrumentation)\.)/,
  '@sveltejs/kit': /[.+]server\.[jt]s$|^src\/lib\/server\//,
};

/** Code that takes these from Electron, and nothing of its main process, runs in a window, though it may use Node. */
export const RENDERER_IMPORT =
  /\{(?![^{}]*\b(app|ipcMain)\b)[^{}]*\b(ipcRenderer|contextBridge|webFrame)\b[^{}]*\}\s*(from|=)\s*\S*['"]electron['"/]/;

/** Code that takes these from Electron is its main process, whatever its folder is called. */
export const MAIN_PROCESS_IMPORT =
  /\{[^{}]*\b(app|ipcMain|BrowserWindow)\b[^{}]*\}\s*(from |= require\()['"]electron(\/main)?['"](?!\)\.)/;

/** Angular runs in a page, even beside Node's modules as in Electron, unless one of these draws it on a server. */
export const ANGULAR = { core: '@angular/core', onServer: ['@angular/platform-server', '@angular/ssr'] };

export const BROWSER_PACKAGES =
  /^(react|react-dom|preact|vue|vue-router|vuex|pinia|svelte|solid-js|lit|jquery|@angular\/(core|common|router|forms))(\/|$)/;
export const SERVER_PACKAGES =
  /^(express|fastify|koa|ws|socket\.io|commander|yargs|chokidar|amqplib|discord\.js|playwright(-core)?|puppeteer(-\w+)?|@nestjs\/.*)$/;
/** Clients that need a socket or a native module, which no page has. */
export const NODE_CLIENTS = /^(pg|mysql2?|mongodb|mongoose|(io)?redis|(better-)?sqlite3|nodemailer)(\/|$)/;
/** Node's modules that bundlers give to pages too. */
export const PORTABLE_MODULES =
  /^(assert|buffer|events|path|process|punycode|querystring|stream|string_decoder|url|util)$/;
/** Where the code of a command lies. */
export const OF_A_COMMAND = /(^|\/)(bin|cli|scripts?|tools?)(\/|\.\w+$)/;
/** A program that uses one of these runs until it is stopped. */
export const SERVICE_PACKAGES =
  /^(express|fastify|koa|hono|ws|socket\.io|chokidar|amqplib|bull(mq)?|kafkajs|mqtt|discord\.js|eris|oceanic\.js|telegraf|grammy|node-telegram-bot-api|matrix-bot-sdk|tmi\.js|irc(-upd|-framework)?|wechaty|whatsapp-web\.js|steam-user|mineflayer|cron(er)?|node-(cron|schedule)|@slack\/bolt|@nestjs\/core)$/;

/** Bundlers have a small stand-in for these, so a page's code may import them. Other code that does is Node's. */
export const SHIMMED_MODULES = /^(node:)?process$/;

/** The versions of Node that only print a rejection which nobody hears. */
export const OUTLIVES_REJECTIONS = '<15';
