import * as vscode from 'vscode';

export function activate(context) { // host-caught
  context.subscriptions.push(
    vscode.commands.registerCommand('format', (text) => JSON.parse(text)), // host-caught
    vscode.workspace.onDidSaveTextDocument((document) => JSON.parse(document.getText())), // unguarded
  );
}
