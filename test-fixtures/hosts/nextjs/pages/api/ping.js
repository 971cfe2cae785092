export default function ping(req, res) { // host-caught
  res.json(JSON.parse(req.url));
}
