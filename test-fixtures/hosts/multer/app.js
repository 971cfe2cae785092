import { mkdirSync } from 'node:fs';
import multer from 'multer';

export const storage = multer.diskStorage({
  destination: (req, file, done) => done(null, mkdirSync(req.params.album, { recursive: true })), // unguarded
});
