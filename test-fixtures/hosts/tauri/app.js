import { listen } from '@tauri-apps/api/event';
import { Menu } from '@tauri-apps/api/menu';
import { getCurrentWindow } from '@tauri-apps/api/window';
import { readTextFile } from '@tauri-apps/plugin-fs';

await listen('opened', ({ payload }) => readTextFile(payload)); // unguarded
await getCurrentWindow().onDragDropEvent(({ payload }) => readTextFile(payload.paths[0])); // unguarded
await Menu.new({ items: [{ text: 'Open', action: () => readTextFile('notes.txt') }] }); // unguarded
