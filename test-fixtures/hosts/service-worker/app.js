self.addEventListener('push', (event) => JSON.parse(event.tag)); // unguarded
