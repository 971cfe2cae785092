chrome.runtime.onMessage.addListener((message) => JSON.parse(message)); // unguarded
