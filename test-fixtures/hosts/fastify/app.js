import Fastify from 'fastify';

const app = Fastify();
app.get('/a', async (request) => JSON.parse(request.url)); // host-caught
app.route({ method: 'GET', url: '/b', handler: (request) => JSON.parse(request.url) }); // host-caught
app.addHook('onRequest', async (request) => { // safe
  setImmediate(() => JSON.parse(request.url)); // timer unguarded
});
