import { FAULT_KINDS } from './fault-kinds.ts';
import { completeSchema, type JsonSchema } from './json-schema.ts';
import { MOTOR_CONSTANTS } from './schema/motor-constants.ts';
import { SETTABLE } from './settings.ts';

const INTRODUCTION = `# Scenario files

<!-- Generated from the schema in sim-core/scenario/schema by "npm run docs". -->

A scenario is a YAML (or JSON) file that says what to run, what happens during the run, and what must hold.
A physical value is a number with its unit. Paths count from the file in which they are written. An unknown key is
an error. [Input files](input-files.md) covers units, presets, CSV files and limits; [Measures](measures.md) covers
the expressions in \`measure\`, \`expect\` and \`when\`.

\`\`\`yaml
version: 1
name: Phase short at full speed
duration: 400 ms
firmware: { file: build/drive.elf, set: { kp: 40 } }
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
board:
  extends: default
  pins:
    FAULT2: { compare: ibus, above: 8 A, hysteresis: 0.5 A, filter: 1 us }
events:
  - { at: 20 ms, set: { fw.setpoint: 2000 } }
  - { at: 150 ms, set: { load.torque: 40 mN*m }, ramp: 20 ms }
  - { at: 300 ms, fault: short, between: [a, b], resistance: 0.2 ohm, inductance: 10 uH, for: 5 ms }
record: { every: 5 us, signals: [ia, ib, ic, speed, fw.setpoint] }
measure:
  ripple: max(speed, 250 ms, 300 ms) - min(speed, 250 ms, 300 ms)
expect:
  - mean(speed, 250 ms, 300 ms) > 1950 rpm
  - count(trip) >= 1
\`\`\`

The first column of each table is a key. Its dotted path, such as \`motor.thermal.ambient\`, \`board.pins.FAULT2.above\` or
\`events.0.at\`, names the value in \`--set\`, sweeps and tuning.`;

const code = (text: unknown): string => `\`${String(text)}\``;

/** Padded as the formatter would pad it. */
function table(head: string[], rows: string[][]): string {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

function entrySchema({ additionalProperties: entry }: JsonSchema): JsonSchema | undefined {
  return typeof entry === 'object' ? entry : undefined;
}

function valueText(schema: JsonSchema): string {
  const entry = entrySchema(schema);
  if (schema.enum) return schema.enum.length > 8 ? 'see below' : schema.enum.map(code).join(', ');
  if (schema.anyOf)
    return [...new Set(schema.anyOf.map((form) => (form.items ? 'list' : valueText(form))))].join(', or ');
  if (schema.items) return schema.items.anyOf ? 'list' : `list of ${valueText(schema.items)}`;
  if (entry?.title) return `name: ${entry.title}`;
  return schema.type === 'object' ? 'mapping' : (schema.title ?? '');
}

function defaultText(schema: JsonSchema, required: boolean): string {
  const value = schema.default;
  if (required) return 'required';
  if (Array.isArray(value)) return value.length > 0 ? code(`[${value.join(', ')}]`) : '';
  return value === undefined || typeof value === 'object' ? '' : code(value);
}

function fullForm(schema: JsonSchema): JsonSchema {
  return schema.anyOf?.find((form) => form.properties) ?? schema;
}

function keyRows(mapping: JsonSchema, prefix: string, deep: boolean, except: string[] = []): string[][] {
  return Object.entries(mapping.properties ?? {})
    .filter(([key]) => !except.includes(key))
    .flatMap(([key, schema]) => {
      const required = mapping.required?.includes(key) === true;
      const row = [
        code(prefix + key),
        valueText(schema),
        defaultText(schema, required),
        schema.description ?? '',
      ];
      const entry = entrySchema(schema);
      const inner = entry?.properties
        ? keyRows(entry, `${prefix}${key}.NAME.`, deep)
        : keyRows(fullForm(schema), `${prefix}${key}.`, deep);
      return [...(deep && inner.length > 0 && !row[3] ? [] : [row]), ...(deep ? inner : [])];
    });
}

const keyTable = (rows: string[][]): string => table(['Key', 'Value', 'Default', 'Meaning'], rows);

function formSections(forms: JsonSchema[], except: string[] = []): string[] {
  return forms.flatMap((form) => [
    `### ${code(form.title)}`,
    form.description ?? '',
    keyTable(keyRows(form, '', true, except)),
  ]);
}

function wireSections(board: JsonSchema): string[] {
  const pins = fullForm(board).properties?.pins ?? {};
  const forms = (entrySchema(pins)?.anyOf ?? []).filter((form) => form.properties);
  const signals = forms.find(({ title }) => title === 'sense')?.properties?.sense.enum ?? [];
  return [
    '## Wires',
    'Each entry of `board.pins` has one of these forms. A pin goes by any of its names, such as `PTB0` or `ATD0`.',
    ...formSections(forms),
    `The signals for \`sense\` and \`compare\` are ${signals.map(code).join(', ')}. [The plant](plant.md) defines them.`,
  ];
}

function eventSections(events: JsonSchema): string[] {
  const forms = events.items?.anyOf ?? [];
  const faults = forms.filter(({ properties }) => properties?.fault);
  const timing = ['at', 'when'];
  const common = [...timing, 'fault', 'for', 'name'];
  const rowsOf = (keys: string[]): string[][] =>
    keyRows(faults[0], '', false).filter(([key]) => keys.map(code).includes(key));
  const faultRows = (family: string): string[][] =>
    faults
      .filter(({ title }) =>
        Object.entries(FAULT_KINDS).some(([name, kind]) => name === title && kind.family === family),
      )
      .flatMap((form) => [
        [code(form.title), '', '', '', form.description ?? ''],
        ...keyRows(form, '', false, common).map((row) => ['', ...row]),
      ]);
  return [
    '## Events',
    'An event has a time, and one of `set`, `fault`, `clear` and `send`.',
    keyTable(rowsOf(timing)),
    ...formSections(
      forms.filter((form) => !faults.includes(form)),
      timing,
    ),
    '### What `set` can change',
    table(
      ['Path', 'Value'],
      [
        ['`fw.NAME`', 'A C variable, member or element, in its own type'],
        [
          '`pin.NAME`',
          '0 or 1 for a digital input, a voltage for an analog one. Also `board.pins.NAME.level` or `.voltage`',
        ],
        ...['motor', 'supply', 'inverter', 'load', 'board'].map((section) => {
          const keys = Object.keys(SETTABLE).filter((path) => path.startsWith(`${section}.`));
          return [
            code(`${section}.KEY`),
            keys
              .flatMap((path) => (path === 'motor.ke' ? MOTOR_CONSTANTS : path.split('.')[1]))
              .map(code)
              .join(', '),
          ];
        }),
      ],
    ),
    '## Faults',
    '`fault: KIND` starts one, with its keys beside it. Faults may overlap. Every kind also takes these:',
    keyTable(rowsOf(['for', 'name'])),
    ...Object.entries({ power: 'Power', mechanical: 'Mechanical', sensor: 'Sensors and the MCU' }).flatMap(
      ([family, title]) => [
        `### ${title}`,
        table(['Kind', 'Key', 'Value', 'Default', 'Meaning'], faultRows(family)),
      ],
    ),
  ];
}

/** The text of docs/scenario.md. */
export function referencePage(): string {
  const schema = completeSchema();
  const { board = {}, events = {} } = schema.properties ?? {};
  const sections = Object.entries(schema.properties ?? {})
    .filter(([, section]) => fullForm(section).properties)
    .flatMap(([key, section]) => [
      `## ${code(key)}`,
      section.description ?? '',
      keyTable(keyRows(fullForm(section), '', true)),
    ]);
  const parts = [
    INTRODUCTION,
    '## Top level',
    keyTable(keyRows(schema, '', false)),
    ...sections,
    ...wireSections(board),
    ...eventSections(events),
  ];
  return `${parts.join('\n\n')}\n`;
}
