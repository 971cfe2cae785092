import passport from 'passport';
import { Strategy } from 'passport-local';

const load = (name) => fetch(`http://accounts/${name}`);

passport.use(new Strategy(async (name, password, done) => done(null, await load(name)))); // unguarded
passport.deserializeUser((text, done) => done(null, JSON.parse(text))); // host-caught
