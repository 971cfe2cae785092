import type { Behaviour } from '../model/behaviour';
import type { ApiPattern } from '../model/host';

/** Without types, these are taken to give no promise, whatever client they belong to. */
export const SYNCHRONOUS_METHODS =
  /^(on|once|off|emit|(add|remove)\w*Listeners?|use|pipe|unref|ref|then|catch|define\w*|model|plugin|pre|post|index|virtual|multi|pipeline|duplicate|release|destroy|disconnect|end|close|abort|cancel|kill|ack|nack|escape\w*|format|createQueryBuilder|getRepository|collection|doc|db|log|error|warn|debug|\$(on|use|extends))$|Sync$|Stream$/;

/** Without types, a method whose result is dropped is taken for I/O if it is one of these, or is awaited elsewhere. */
export const ACTING_METHODS =
  /^((send|reply|publish|upload)\w*|(create|update|upsert|insert|delete)(One|Many)?|save|subscribe|(write|output)(File|Json|JSON)|put|post|patch|query|exec(ute)?|connect|login|copy|move|remove|rename|unlink|mkdirp?|ensure(Dir|File)|commit|edit|react|set(ex|Item)|del|expire|incr(ement)?|hset|[lr]push|sadd)$/;

/** No data has these, so what a client gave is a channel or a message if one of them is called on it. */
export const SENDS = /^(send\w*|reply)$/;

/** Given a cursor or a stream that is made for it, this method gives that back, and no promise. */
export const SUBMITS_CURSOR = 'query';

/** Modules whose callbacks report a failure of the world outside. */
export const CALLBACK_IO: ApiPattern[] = [
  '{fs,graceful-fs,fs-extra,child_process,dns,zlib,stream,net,tls,http,https,glob,rimraf,mkdirp}:*',
];

/** The parts of those that give promises. */
export const PROMISED_IO: ApiPattern[] = ['*promises*'];

/** Only a database's models have such methods. */
export const MODEL_METHODS: string[] = [
  'findOne findOneAndUpdate findOneAndDelete findOneAndRemove findOneAndReplace findAndCountAll findOrCreate',
  'findById findByIdAndUpdate findByIdAndDelete findByIdAndRemove findByPk findUnique findMany findAll',
  'countDocuments bulkCreate insertOne insertMany updateOne updateMany deleteOne deleteMany',
].flatMap((names) => names.split(' '));

/** Models have these too, but so do other objects. */
export const MODELS_OTHER_METHODS = /^(create|update|upsert|destroy|delete|count|aggregate|find|findFirst)$/;

/** The name of an object that cannot be traced, and that is known for a model by its methods. */
export const UNTRACED_MODEL = '?:(model)';

function clients(what: string, packages: string, more: Partial<Behaviour> = {}): Behaviour {
  return {
    api: [`{${packages.trim().replace(/\s+/g, ',')}}:*`],
    rejects: `rejects when ${what}`,
    coversClient: 'eager',
    ...more,
  };
}

const DATABASE = 'the database fails';

/** The methods of a prepared statement, in the SQLite clients that give no promises. */
function ofStatement(methods: string): ApiPattern[] {
  return [
    `{better-sqlite3,bun:sqlite}:*{prepare(),query(),Statement}.${methods}`,
    `sqlite:{DatabaseSync*prepare(),*StatementSync}.${methods}`,
  ];
}

const STORED = { gives: 'stored' } as const;

/** Calls of those clients that do no I/O, or that give their failure back as a value. */
const exceptions: Behaviour[] = [
  { api: ['{@supabase/*,resend,openapi-fetch,@ts-rest/*}:*'], rejects: false, gives: 'environment' },
  { api: ['fs-extra:{pathExists,exists}', 'path-exists:*'], rejects: false, gives: 'environment' },
  {
    api: [
      '{discord.js,eris}:{*Builder,Collection,MessageEmbed,MessageActionRow,MessageButton}()*',
      'discord.js:*Builder.from*',
    ],
    rejects: false,
  },
  // A middleware's `next` fails as the handlers after it do, and they get the finding.
  { api: ['{telegraf,grammy}:*.use(=>)'], rejects: false },
  { api: ['@trpc/*:*useMutation().mutate'], rejects: false },
  // Only the methods whose names end in Async give a promise.
  {
    api: ['@seald-io/nedb:*.{insert,update,remove,ensureIndex,removeIndex,loadDatabase,compactDatafile}'],
    rejects: false,
  },
  { api: ['{@prisma/client,.prisma}:*.$disconnect'], rejects: false },
  // These only put a message or an interest into the connection's buffer.
  {
    api: [
      'nats:{connect(),NatsConnection}.{publish,subscribe}',
      'amqplib:*.{publish,sendToQueue}',
      '{eris,oceanic.js}:*.editStatus',
    ],
    rejects: false,
  },
  // These only make the client.
  {
    api: [
      'simple-git:{,simpleGit,gitP}',
      '{knex,postgres,pg-promise,nano,stripe,twilio,algoliasearch}:',
      '{redis,@redis/client,@libsql/client,@clickhouse/client,@sanity/client,contentful,webdav,matrix-js-sdk}:createClient',
      'nodemailer:createTransport',
      '{axios,ky,got,ofetch}:{create,extend}',
    ],
    rejects: false,
  },
  // These only make a part of a query.
  {
    api: [
      'drizzle-orm:{eq,ne,gt,gte,lt,lte,and,or,not,isNull,isNotNull,inArray,notInArray,like,ilike,between,exists,sql,asc,desc,count}',
    ],
    rejects: false,
  },
  // These only make or fill an entity in memory.
  { api: ['typeorm:*.{create,merge}'], rejects: false },
  // A batch only queues its commands, until `exec` sends them.
  {
    api: ['{redis,ioredis,@redis/*}:*.{multi,pipeline}()*.exec*'],
    rejects: 'rejects when the connection fails',
    coversClient: 'acting',
    ...STORED,
  },
  { api: ['{redis,ioredis,@redis/*}:*.{multi,pipeline}().*'], rejects: false },
  {
    api: ['{mongodb,mongoose,pg,mysql2,knex,typeorm,ioredis,redis}:*.{endSession,release,end,destroy,quit}'],
    rejects: false,
  },
];

function starting(what: string, api: ApiPattern[], more: Partial<Behaviour> = {}): Behaviour {
  return { api, rejects: `rejects when ${what}`, coversClient: 'acting', ...more };
}

/** Methods of the clients below that are known to start their work at once, so that a dropped call can fail. */
const acting: Behaviour[] = [
  starting(
    DATABASE,
    ['mongoose:*.{save,create,insertMany,bulkWrite,exec}', 'sequelize*:*.{destroy,bulkCreate,findOrCreate}'],
    STORED,
  ),
  starting(
    'the connection fails',
    [
      '{ioredis,iovalkey}:*.{set,setnx,hdel,hmset,zadd,zrem,srem}',
      // Only the versions that give promises spell their commands so.
      '{redis,@redis/client}:*.{setEx,hSet,hDel,sAdd,sRem,zAdd,lPush,rPush}',
      '{bull,bullmq}:{,Queue}{,()}.{add,addBulk}',
    ],
    STORED,
  ),
  starting('the request fails', [
    'discord.js:*.{deferReply,deferUpdate,editReply,deleteReply,followUp,showModal,bulkDelete,kick,ban,setNickname}',
    'discord.js:*.{roles.add,roles.remove,channel.send,author.send,user.send,member.send,reply,react}',
    '{node-telegram-bot-api,telegraf,grammy}:*.{send*,reply,replyWith*,forwardMessage,deleteMessage,editMessage*,answerCb*,answerCallback*}',
    'wechaty:*.say',
    'firebase-admin:*.{collection().add,doc().set}',
    'aws-sdk:*().promise',
  ]),
  starting('the file system refuses', [
    '{fs-extra:,fs/promises:,fs:promises.}{emptyDir,appendFile,rm,rmdir,copyFile,cp,chmod,symlink,truncate,utimes}',
  ]),
  starting('the file cannot be read', ['sharp:*.toFile']),
];

/**
 * Packages whose promises reject when the world outside fails, by kind of service. A promise of any other
 * package is unknown.
 */
export const IO: Behaviour[] = [
  ...exceptions,
  {
    api: ['execa:*', 'nano-spawn:', 'zx:$', 'tinyexec:{x,exec}'],
    rejects: 'rejects when the command fails',
    coversClient: 'eager',
    unlessOption: { reject: false, nothrow: true },
  },
  {
    api: [
      '@tanstack/*:*{mutateAsync,fetchQuery,ensureQueryData}',
      'react-query:*mutateAsync',
      '@trpc/*:*.{mutateAsync,mutate,query}',
      'next-safe-action:*executeAsync',
    ],
    rejects: 'rejects when the request fails',
    classes: ['TRPCClientError'],
    unlessOption: { onError: 'given', onSettled: 'given' },
  },
  {
    api: ['@apollo/client:useMutation().0'],
    rejects: 'rejects when the request fails',
    unlessOption: { onError: 'given', errorPolicy: 'given' },
  },
  { api: ['@simplewebauthn/browser:start*'], rejects: 'rejects when the user or the browser says no' },
  {
    api: ['vscode:{workspace.fs,FileSystem}.*'],
    rejects: 'rejects when the file system refuses',
    coversClient: 'eager',
  },
  { api: ['sass:{compile,renderSync}', 'esbuild:buildSync'], throws: 'throws when the build fails' },
  {
    api: ['next-auth:*{signIn,signOut}', '@reduxjs/toolkit:*.unwrap'],
    rejects: 'rejects when the request fails',
  },
  { api: ['{puppeteer*,playwright*}:*.close'], rejects: 'rejects when the browser has gone' },
  { api: ['esbuild:*{stop,dispose}', 'undici:setGlobal*'], rejects: false },
  {
    api: ['esbuild:{,*.}{build,rebuild,transform}', '{vite,rollup}:{build,rollup}'],
    rejects: 'rejects when the build fails',
  },
  // A write can break a constraint, or find the file locked or the disk full. A read of a local file seldom fails.
  { api: ofStatement('run'), throws: `throws when ${DATABASE}`, ...STORED },
  { api: ofStatement('{get,all}'), rejects: false, ...STORED },
  // Node's own module has the name of a package that gives promises.
  { api: ['sqlite:{DatabaseSync,StatementSync}*'], rejects: false },
  { api: ['{better-sqlite3,bun:sqlite}:*.transaction'], wraps: 'as-is' },
  ...acting,
  // A query of these runs only once it is awaited.
  clients(
    DATABASE,
    '@prisma/client .prisma knex objection bookshelf kysely drizzle-orm mongoose @typegoose/typegoose postgres @databases/* rethinkdb',
    { ...STORED, coversClient: 'lazy' },
  ),
  clients(
    DATABASE,
    `pg pg-pool pg-promise slonik mysql2 promise-mysql mariadb mssql oracledb sqlite @libsql/client @neondatabase/serverless
    @planetscale/database @vercel/postgres mongodb sequelize sequelize-typescript typeorm @mikro-orm/* redbean-node cassandra-driver
    neo4j-driver couchbase nano pouchdb* arangojs @clickhouse/client @influxdata/* level classic-level abstract-level ueberdb2
    @seald-io/nedb nedb-promises lowdb dexie idb idb-keyval localforage @elastic/elasticsearch @opensearch-project/* meilisearch
    algoliasearch typesense @pinecone-database/* @qdrant/* chromadb`,
    STORED,
  ),
  clients(
    'the connection fails',
    'ioredis iovalkey redis @redis/* @upstash/* @vercel/kv memjs redlock',
    STORED,
  ),
  clients(
    'the connection fails',
    `amqplib amqp-connection-manager kafkajs bull bullmq bee-queue agenda pg-boss graphile-worker nats async-mqtt
    @temporalio/client ldapts ssh2-sftp-client node-ssh basic-ftp imapflow dockerode @kubernetes/client-node`,
  ),
  clients(
    'the mail cannot be sent',
    'nodemailer @nestjs-modules/mailer @sendgrid/* mailgun.js postmark emailjs @emailjs/* @mailchimp/*',
  ),
  clients(
    'the request fails',
    `axios got ky ofetch superagent needle wretch undici node-fetch cross-fetch isomorphic-fetch isomorphic-unfetch make-fetch-happen
    request-promise request-promise-native graphql-request rss-parser download pacote package-json latest-version
    @aws-sdk/* @azure/* @google-cloud/* googleapis @googleapis/* google-auth-library firebase-admin firebase @firebase/* minio cloudinary
    @vercel/blob stripe twilio web-push @octokit/* octokit @gitbeaker/* @notionhq/client airtable openai @anthropic-ai/sdk
    @google/genai @google/generative-ai ollama openid-client auth0 better-auth pocketbase appwrite spotify-web-api-node twitter-api-v2
    discord.js @discordjs/rest eris oceanic.js @slack/* telegraf grammy node-telegram-bot-api matrix-js-sdk matrix-bot-sdk
    whatsapp-web.js wechaty @whiskeysockets/baileys tmi.js @twurple/* ethers viem web3
    razorpay @paypal/checkout-server-sdk aws-amplify yt-search ytsr ytpl youtube-sr youtubei.js play-dl matrix-appservice-bridge
    @line/bot-sdk masto @atproto/api snoowrap ccxt binance-api-node node-binance-api bybit-api dropbox webdav contentful @sanity/client livekit-server-sdk ali-oss groq-sdk
    replicate plaid braintree square @mollie/api-client jira-client node-vault gamedig obs-websocket-js deepl-node node-geocoder
    open-graph-scraper link-preview-js public-ip ipfs-http-client kubo-rpc-client @tauri-apps/plugin-http home-assistant-js-websocket`,
  ),
  clients(
    'the file system refuses',
    `fs-extra make-dir mkdirp rimraf del cpy move-file trash write-file-atomic write-json-file load-json-file jsonfile proper-lockfile
    tmp-promise extract-zip tar decompress read-pkg read-package-up @tauri-apps/plugin-fs`,
  ),
  {
    api: ['global:$fetch', '{,@distube/}ytdl-core:get{,Basic}Info', 'convex:use{Mutation,Action}()'],
    rejects: 'rejects when the request fails',
  },
  clients('the device does not answer', 'i2c-bus modbus-serial'),
  clients('the command fails', 'simple-git isomorphic-git @actions/exec'),
  clients(
    'the browser or the page fails',
    'puppeteer puppeteer-core puppeteer-extra playwright playwright-core chrome-remote-interface',
  ),
  clients('the file cannot be read', 'sharp jimp pdf-parse pdf-lib pdfjs-dist music-metadata mailparser', {
    coversClient: 'lazy',
  }),
  { api: ['unzipper:Open.{file,buffer,url}'], rejects: 'rejects when the file cannot be read' },
  // A bot's helpers are handed its context in ways that cannot be traced. Only the chat clients have such methods.
  starting('the request fails', [
    '?:{,.*}.{replyWith*,answerCbQuery,answerCallbackQuery,answerInlineQuery,editMessageText,editMessageReplyMarkup}',
    '?:{,.*}.{sendChatAction,deferReply,deferUpdate,editReply,deleteReply}',
  ]),
  // Models are often loaded in a loop, or hung on a request, and cannot be traced.
  {
    api: [`?:{,.*}.{${MODEL_METHODS.join()}}`, `${UNTRACED_MODEL}.*`],
    rejects: `rejects when ${DATABASE}`,
    coversClient: 'lazy',
    ...STORED,
  },
];
