import { Router } from 'express';

const router = Router();
router.route('/a').get(async (req, res) => res.json(JSON.parse(req.url))); // host-caught
router.get('/dropped', (req, res) => { // unguarded
  fetch(req.url).then(() => res.end());
});
