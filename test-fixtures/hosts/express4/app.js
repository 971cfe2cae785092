import express from 'express';
import asyncHandler from 'express-async-handler';

const app = express();
app.get('/sync', (req, res) => res.json(JSON.parse(req.url))); // host-caught
app.get('/async', async (req, res) => res.json(JSON.parse(req.url))); // unguarded
app.get('/wrapped', asyncHandler(async (req, res) => res.json(JSON.parse(req.url)))); // guarded
app.use([(req, res, next) => next()]); // host-caught

export function mount(router) {
  router.post('/untyped', async (req, res) => res.json(JSON.parse(req.url))); // unguarded
}
