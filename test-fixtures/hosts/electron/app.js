import { ipcMain } from 'electron';

ipcMain.handle('read', async (_event, text) => JSON.parse(text)); // host-caught
ipcMain.on('save', (_event, text) => JSON.parse(text)); // unguarded
