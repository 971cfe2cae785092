import connect from 'connect';
import Router from 'router';

connect().use((req, res) => res.end(JSON.parse(req.url))); // host-caught
connect().use(async (req, res) => res.end(JSON.parse(req.url))); // unguarded
Router().get('/a', async (req, res) => res.end(JSON.parse(req.url))); // unguarded
