import { catchError, map, mergeMap, of, Subject } from 'rxjs';

const lines = new Subject();
lines.subscribe({ next: (line) => JSON.parse(line), error: console.error }); // unguarded
lines.pipe(map((line) => JSON.parse(line))).subscribe(); // unguarded
lines.pipe(map((line) => JSON.parse(line)), catchError(of)).subscribe(); // host-caught
lines.pipe(mergeMap(async (line) => JSON.parse(line))).subscribe({ error: console.error }); // host-caught
