export const SEVERITIES = ['hint', 'information', 'warning', 'error'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Each rule, with the severity of its strongest findings. */
export const DEFAULT_SEVERITIES = {
  'unguarded-entry-point': 'warning',
  'floating-rejection': 'warning',
  'missing-error-listener': 'warning',
  'missing-global-handler': 'information',
  'fragile-handler': 'warning',
  'swallowed-error': 'information',
  'throw-as-control-flow': 'hint',
  'missing-contract': 'warning',
  'unverified-contract': 'information',
  'unused-ignore': 'information',
} as const satisfies Record<string, Severity>;

export type RuleName = keyof typeof DEFAULT_SEVERITIES;

export const RULE_SUMMARIES: Record<RuleName, string> = {
  'unguarded-entry-point': 'An entry point that an error can escape.',
  'floating-rejection': 'A promise that can reject, and that nobody awaits or catches.',
  'missing-error-listener': "A socket, stream, child process or worker whose 'error' event nobody hears.",
  'missing-global-handler': 'An application with no last resort for exceptions or rejections.',
  'fragile-handler': 'A global handler that can itself throw.',
  'swallowed-error': 'An empty catch with no comment that says why.',
  'throw-as-control-flow': 'A throw that only jumps to a catch which ignores the error.',
  'missing-contract': 'Outside data that is relied on before any check.',
  'unverified-contract': 'A documented precondition or postcondition that the code never checks.',
  'unused-ignore': 'A bugproof-ignore comment that silences nothing, or gives no reason.',
};

export const RULE_NAMES = Object.keys(DEFAULT_SEVERITIES) as RuleName[];

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(DEFAULT_SEVERITIES, name);
}

export function isAtLeast(severity: Severity, floor: Severity): boolean {
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(floor);
}
