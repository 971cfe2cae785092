import { watch } from 'chokidar';

watch('.').on('add', (file) => JSON.parse(file)); // unguarded
