// What a user can name, as one fact on each line. A later version may add lines, and must keep all that it had.

interface Schema {
  type?: string | string[];
  enum?: unknown[];
  default?: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

export interface Manifest {
  version: string;
  bin: object;
  exports: object;
  scripts: object;
}

const unique = (facts: string[]): string[] => [...new Set(facts)];

/** Each key with the types and values that it takes, and its default. */
function schemaFacts(schema: Schema | boolean | undefined, path: string): string[] {
  if (typeof schema !== 'object') return [];
  const takes = schema.enum?.map((value) => JSON.stringify(value)) ?? [schema.type ?? []].flat();
  // Faults share their keys, with defaults of their own.
  const [kind] = schema.properties?.fault?.enum ?? [];
  const owner = kind ? `${path}(${String(kind)})` : path;
  return [
    ...takes.map((what) => `${path} takes ${what}`),
    ...(schema.default === undefined ? [] : [`${path} defaults to ${JSON.stringify(schema.default)}`]),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, each]) => schemaFacts(each, `${owner}.${key}`)),
    ...Object.keys(schema.properties ?? {})
      .filter((key) => !schema.required?.includes(key))
      .map((key) => `${owner}.${key} may be left out`),
    ...schemaFacts(schema.additionalProperties, `${path}.*`),
    ...schemaFacts(schema.items, `${path}[]`),
    ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((form) => schemaFacts(form, path)),
  ];
}

/** The terms in the left column of a section of a command's help. */
function termsUnder(heading: string, help: string): string[] {
  const section = help.split(/\r?\n\r?\n/).find((each) => each.startsWith(`${heading}:`)) ?? '';
  return Array.from(section.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm), ([, term]) => term);
}

function flagFacts(command: string, help: string): string[] {
  return termsUnder('Options', help).flatMap((term) => {
    const flags = term.match(/(?<=^| )--?[\w-]+/g) ?? [];
    return flags.map((flag) => `${command} ${flag}${/[<[]/.test(term) ? ' VALUE' : ''}`);
  });
}

/** `print` runs the command line, and gives its standard output. */
export function surfaceOf(manifest: Manifest, schema: Schema, print: (args: string[]) => string): string[] {
  const help = print(['--help']);
  const commands = termsUnder('Commands', help).map((term) => term.split(/[ |]/)[0]);
  return unique([
    ...Object.keys(manifest.bin).map((name) => `bin ${name}`),
    ...Object.keys(manifest.exports).map((name) => `export ${name}`),
    ...Object.keys(manifest.scripts).map((name) => `npm run ${name}`),
    ...flagFacts('dyno08', help),
    ...commands.flatMap((name) =>
      name === 'help' ? [] : flagFacts(`dyno08 ${name}`, print([name, '--help'])),
    ),
    ...schemaFacts(schema, 'scenario'),
  ]);
}

/** Each field of a JSON value, with its type. */
export function fieldsOf(value: unknown, path = ''): string[] {
  if (Array.isArray(value))
    return unique([`${path}[]`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))]);
  if (value === null || typeof value !== 'object')
    return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}
