import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dyno08, scratchFolder } from '../../testing/cli.ts';

/** 12 V across two windings of a locked rotor: ia rises to 10 A with a time constant of 1 ms. */
export const RISE = `version: 1
name: Current rise
duration: 5 ms
gates: gates.csv
motor: { resistance: 1.1 ohm, inductance: 1.2 mH, kt: 25 mNm/A, polePairs: 2, inertia: 90 gcm² }
supply: { voltage: 12 V, resistance: 0.001 mohm }
inverter: { onResistance: 50 mohm }
load: { speed: 0 rpm }
record: { every: 10 us, signals: [ia, speed, ah] }
measure:
  rise: at(ia, 1 ms)
expect:
  - max(ia) < 10 A
`;

export const GATES = 'time [s],ah,al,bh,bl,ch,cl\n0,1,0,0,1,0,0\n';

/** A folder that holds rise.yaml, and the command line working in it. */
export function bench(files: Record<string, string | Uint8Array> = {}) {
  const cwd = scratchFolder({ 'rise.yaml': RISE, 'gates.csv': GATES, ...files });
  return {
    cwd,
    run: (...args: string[]) => dyno08(args, { cwd }),
    read: (name: string) => readFileSync(join(cwd, name), 'utf8'),
  };
}
