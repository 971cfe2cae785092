import type { Connection } from 'vscode-languageserver';
import * as z from 'zod';
import { settingsSchema } from '../config/schema';
import { validate } from '../config/validate';
import { cached } from '../workspace/collections';
import { isRecord } from '../workspace/jsonc';

const editorSchema = z.object({
  enable: z.boolean().default(true),
  scope: z.enum(['openFiles', 'workspace']).default('openFiles'),
  codeLens: z.boolean().default(false),
  ...settingsSchema.shape,
});

export type EditorSettings = z.infer<typeof editorSchema>;

/** The `bugproof.*` settings of each file: asked for where the client can answer, else as it pushed them. */
export class SettingsStore {
  canAsk = false;
  private pushed: unknown;
  private readonly asked = new Map<string, Promise<unknown>>();

  constructor(private readonly connection: Connection) {}

  changed(settings: unknown): void {
    this.asked.clear();
    if (isRecord(settings)) this.pushed = settings.bugproof ?? settings;
  }

  async of(uri: string): Promise<EditorSettings> {
    const ask = (): Promise<unknown> =>
      this.connection.workspace.getConfiguration({ scopeUri: uri, section: 'bugproof' });
    const raw = (this.canAsk ? await cached(this.asked, uri, ask) : undefined) ?? this.pushed;
    return validate(editorSchema, isRecord(raw) ? raw : {}, 'the bugproof settings');
  }
}
