import { Hono } from 'hono';

new Hono().get('/a', async (c) => c.json(JSON.parse(c.req.url))); // host-caught
