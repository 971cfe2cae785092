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

export const RULE_NAMES = Object.keys(DEFAULT_SEVERITIES) as RuleName[];

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(DEFAULT_SEVERITIES, name);
}

export function isAtLeast(severity: Severity, floor: Severity): boolean {
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(floor);
}
