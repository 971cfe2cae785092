import { contentHashIn, type Observation } from '../cache/observations';
import { currentRecording } from '../cache/recording';
import type { Finding } from '../rules/finding';
import type { Preferences } from './checker';

interface Entry {
  observations: Observation[];
  /** By file and preferences. */
  findings: Record<string, Finding[]>;
}

/** A file's findings, where all of it was analysed. */
export interface Checked {
  file: string;
  preferences: Preferences;
  findings: Finding[];
}

function nameOf(file: string, { settings, isStrict, rules, ignoresBaseline }: Preferences): string {
  const policies = [settings?.policy === 'strict', isStrict === true];
  return JSON.stringify([file, policies, settings?.rules ?? {}, rules ?? {}, ignoresBaseline === true]);
}

/**
 * The findings of some workspace folders, as a check or the editor last saw them. They are given only while all that
 * was read for them is unchanged, and only to the same build of Bugproof, wherever that is installed.
 */
export class StoredFindings {
  private readonly recording = currentRecording();
  private readonly key: string;
  private entry?: Entry | null;

  constructor(roots: readonly string[]) {
    const build = this.recording && contentHashIn(this.recording.observations, this.recording.bundle);
    this.key = JSON.stringify(['findings', build, roots]);
  }

  of(file: string, preferences: Preferences): Finding[] | undefined {
    return this.current()?.findings[nameOf(file, preferences)];
  }

  /** For when some file has changed. */
  outdate(): void {
    this.entry = null;
  }

  /** Adds to what is stored, if that still holds, and else replaces it. */
  add(checked: readonly Checked[]): void {
    if (!this.recording) return;
    const earlier = this.current();
    const fresh = checked
      .map(({ file, preferences, findings }) => [nameOf(file, preferences), findings] as const)
      .filter(([name, findings]) => JSON.stringify(earlier?.findings[name]) !== JSON.stringify(findings));
    if (fresh.length === 0) return;
    const observations = [...(earlier?.observations ?? []), ...this.recording.observations.all.values()];
    this.entry = {
      observations: [...new Map(observations.map((each) => [each[0] + each[1], each])).values()],
      findings: { ...earlier?.findings, ...Object.fromEntries(fresh) },
    };
    this.recording.store.set(this.key, JSON.stringify(this.entry));
  }

  private current(): Entry | null {
    if (this.entry === undefined && this.recording) {
      const stored = JSON.parse(this.recording.store.get(this.key) ?? 'null') as Entry | null;
      this.entry = stored?.observations.every(this.recording.stillHolds) ? stored : null;
    }
    return this.entry ?? null;
  }
}
