import { stringify } from 'yaml';
import { stemOf } from '../base/text/paths.ts';

export interface StarterOptions {
  /** A preset or a file. */
  motor?: string;
  /** A preset, in place of the MR32's default board. */
  board?: string;
  symbols?: string;
  /** Where editors find the JSON Schema. */
  schema?: string;
  /** Names of the firmware's variables, for the comments. */
  variables?: readonly string[];
}

const DEFAULT_MOTOR = 'maxon-ec45-flat-30w';
const VARIABLES_NAMED = 8;
/** Names that go first in the comments. */
const LIKELY_SETTINGS = [/setpoint|target|ref/i, /(^|_)k[pid]($|_)|gain/i, /limit/i];

const DEFAULT_BOARD_LINES = `# The default board has a 4 MHz crystal, PWM1 to PWM6 on the gates ah, al, bh, bl, ch, cl, the Hall sensors on
# PTE4 to PTE6, vbus above 32 V on FAULT1 and ibus above 8 A on FAULT2. Say where yours differs.
board:
  extends: default
  # crystal: 4.9152 MHz
  # pins:
  #   PWM1: { gate: ah, activeLow: true }
  #   PTA0: hallA
  #   FAULT2: { compare: ibus, above: 5 A }
`;

const quoted = (text: string): string => stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();
const oneLine = (text: string): string => text.replace(/\s/g, ' ');

/** A commented scenario that runs the image as it is. Paths are written as given. */
export function starterScenario(firmwarePath: string, options: StarterOptions = {}): string {
  const { motor = DEFAULT_MOTOR, board, symbols, schema } = options;
  const names = (options.variables ?? []).filter((name) => /^\w+$/.test(name));
  const variables = [
    ...new Set([...LIKELY_SETTINGS.flatMap((likely) => names.filter((name) => likely.test(name))), ...names]),
  ];
  const [variable = 'setpoint'] = variables;
  const more = variables.length > VARIABLES_NAMED ? ', ...' : '';
  const known =
    variables.length > 0 ? `  # Variables: ${variables.slice(0, VARIABLES_NAMED).join(', ')}${more}\n` : '';
  return `${schema ? `# yaml-language-server: $schema=${oneLine(schema)}\n` : ''}version: 1
name: ${quoted(stemOf(firmwarePath))}
duration: 300 ms

firmware:
  file: ${quoted(firmwarePath)}
${symbols ? `  symbols: ${quoted(symbols)}\n` : ''}${known}  # set: { ${variable}: 100 } # in place of the value in the C source

# A preset ("dyno08 list" names them), a file, or the data sheet's figures, terminal to terminal:
#   motor: { resistance: 1.2 ohm, inductance: 0.56 mH, kv: 374 rpm/V, polePairs: 8, inertia: 92.5 g*cm^2 }
motor: ${quoted(motor)}
supply: { voltage: 12 V }
load: { torque: 0 mN*m } # or "speed: 1000 rpm", to hold the shaft

${board ? `board: ${quoted(board)}\n` : DEFAULT_BOARD_LINES}
# events:
#   - { at: 20 ms, set: { fw.${variable}: 100 } }
#   - { at: 150 ms, set: { load.torque: 20 mN*m } }
#   - { at: 250 ms, fault: short, between: [a, b], resistance: 0.2 ohm, inductance: 10 uH }

record: { every: 50 us, signals: [ia, ib, ic, ibus, speed, torque] }

measure:
  peakCurrent: max(abs(ia))
  finalSpeed: final(speed)

# "dyno08 run" exits with status 1 unless all of these hold.
expect:
  - count(shootThrough) == 0
  # - count(reset) == 0
  # - mean(speed, 200 ms, 250 ms) > 1950 rpm
`;
}
