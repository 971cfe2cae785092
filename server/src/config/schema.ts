import semver from 'semver';
import * as z from 'zod';
import type { Behaviour } from '../hosts/model/behaviour';
import { GUARANTEES, type Host } from '../hosts/model/host';
import { PROGRAM_KINDS } from '../hosts/model/results';
import { RULE_NAMES, RULE_SUMMARIES, SEVERITIES } from './rule-names';

const names = z.array(z.string().min(1));
const apis = z
  .array(
    z.string().regex(/^[^:]+:/, 'expected "package:name", such as "my-queue:*.process" or "project:onJob"'),
  )
  .describe(
    'APIs as "package:path". * matches anything, {a,b} either; "project:name" is a function of yours.',
  );
const outcome = z.enum(['uncaught', 'logged', 'caught']);
const labelled = {
  label: z.string().optional().describe('What to call the entry point. $name is its event or function.'),
  firstParameter: names.optional().describe('Only handlers whose first parameter has one of these names.'),
};

const registration = z.union([
  z.strictObject({
    call: apis,
    handlers: z.union([z.int().nonnegative(), z.enum(['last', 'all'])]).optional(),
    members: names.optional(),
    events: z.union([z.literal('any'), names]).optional(),
    ...labelled,
  }),
  z.strictObject({ property: apis, ...labelled }),
  z.strictObject({ attribute: names, ...labelled }),
  z.strictObject({ method: names, extends: apis, ...labelled }),
  z.strictObject({ decorator: apis, ...labelled }),
  z.strictObject({ export: names, files: names.optional(), ...labelled }),
]);

const host = z.strictObject({
  name: z.string().min(1),
  package: z.string().optional(),
  versions: z
    .string()
    .refine((range) => semver.validRange(range), 'expected a version range')
    .optional(),
  runtime: z.enum(['node', 'browser']).optional(),
  entries: z.array(registration),
  onThrow: outcome.default('uncaught').describe('What the host does when a handler throws.'),
  onRejection: outcome.default('uncaught').describe("What the host does when a handler's promise rejects."),
  result: z.enum(['optional', 'required']).optional(),
  guard: z
    .strictObject({
      statements: z.array(z.string()),
      parameters: names.optional(),
      nested: z.boolean().optional(),
    })
    .optional()
    .describe('What a catch does after reporting. $error is the error; $0, $1… are the parameters.'),
  outsideData: z
    .array(
      z.strictObject({
        at: z
          .string()
          .regex(/^(\$(\d|\*)(\.\w+(\(\))?)*|@\w+)$/, 'expected "$0", "$0.body", "$*" or "@Decorator"'),
        holds: z.enum(GUARANTEES).optional(),
        local: z.boolean().optional(),
        events: names.optional(),
      }),
    )
    .optional()
    .describe("Which of a handler's parameters are outside data."),
  badData: z
    .array(z.string())
    .optional()
    .describe('Statements that turn bad data away. $message is the reason.'),
}) satisfies z.ZodType<Host>;

const behaviour = z.strictObject({
  api: apis,
  throws: z.string().min(1).optional().describe('Why it throws, such as "throws on an unknown id".'),
  rejects: z
    .union([z.string().min(1), z.literal(false)])
    .optional()
    .describe('Why it rejects; false if it never does.'),
  wraps: z
    .enum(['as-is', 'guarded', 'promised'])
    .optional()
    .describe('It returns its function argument, like this.'),
  runs: z
    .enum(['dropped', 'collected', 'returned', 'awaited'])
    .optional()
    .describe('It calls its function arguments at once.'),
  validates: z
    .enum(['throws', 'result'])
    .optional()
    .describe('It checks its argument, and throws or gives a result to test.'),
}) satisfies z.ZodType<Behaviour>;

/** ESLint's users write "warn". */
export const LEVELS = ['off', ...SEVERITIES, 'warn'] as const;
const level = z
  .enum(LEVELS)
  .transform((each) => (each === 'warn' ? 'warning' : each))
  .optional();

/** What the editor's settings can say too. */
export const settingsSchema = z.strictObject({
  policy: z
    .enum(['default', 'strict'])
    .optional()
    .describe('"strict" makes each escape and each unchecked piece of outside data a warning.'),
  rules: z
    .strictObject(Object.fromEntries(RULE_NAMES.map((name) => [name, level.describe(RULE_SUMMARIES[name])])))
    .optional()
    .describe('The severity of each rule, or "off".'),
});

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  ...settingsSchema.shape,
  exclude: names.optional().describe('Globs to leave out, relative to this file.'),
  include: names
    .optional()
    .describe('Globs to check in full although they are tests, examples, copied, generated or git-ignored.'),
  reporter: z
    .strictObject({
      name: z.string().regex(/^[A-Za-z_$][\w$]*$/, 'expected the name of an export'),
      from: z
        .string()
        .min(1)
        .describe('A package, or a file relative to this one, such as "./src/errors.ts".'),
      call: z
        .string()
        .regex(/^.*\$error.*$/, 'expected one line that uses $error')
        .optional()
        .describe('The default is "$name($error, $where)".'),
    })
    .optional()
    .describe('Your own function for fixes to report errors through.'),
  programs: z
    .array(
      z.strictObject({
        files: names.describe('Globs, relative to this file.'),
        kind: z.enum(PROGRAM_KINDS).optional().describe('What kind of program these files are part of.'),
        runtime: z.enum(['node', 'browser']).optional().describe('Where they run.'),
      }),
    )
    .optional()
    .describe(
      'What Bugproof would otherwise work out from package.json and the imports. The first match wins.',
    ),
  hosts: z.array(host).optional().describe('Your own entry points.'),
  functions: z
    .array(behaviour)
    .optional()
    .describe('Functions that throw, reject or guard. With only "api", they are safe.'),
});

export type Settings = z.infer<typeof settingsSchema>;
export type ConfigFile = z.infer<typeof configSchema>;

export function jsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });
  return { ...schema, title: 'bugproof.json', allowComments: true, allowTrailingCommas: true };
}
