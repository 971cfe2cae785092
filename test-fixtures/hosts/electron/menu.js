import { Menu } from 'electron';

Menu.buildFromTemplate([{ submenu: [{ click: async () => fetch(process.title) }] }]); // unguarded
