import Router from '@koa/router';
import Koa from 'koa';

new Koa().use(async (ctx) => ctx.throw(404)); // host-caught
new Router().get('/a', async (ctx) => JSON.parse(ctx.url)); // host-caught
