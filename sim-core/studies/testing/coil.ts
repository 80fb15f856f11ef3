import { nodeFiles } from '../../../app/node/files.ts';
import { InputError } from '../../base/input-error.ts';
import { RecordedFiles } from '../recorded-files.ts';
import { Subject, type Varied } from '../subject.ts';
import { runTrial, type Pool } from '../trial.ts';

/** A locked rotor with two phases switched across the supply: an RL circuit, with a closed form. */
export const COIL_FILES = {
  'coil.yaml': `# Two windings across the supply.
version: 1
duration: 1 ms
gates: gates.csv
motor: { resistance: 2 ohm, inductance: 1 mH, ke: 0.02 V*s/rad, polePairs: 4, inertia: 100 g*cm^2 }
supply: { voltage: 12 V, resistance: 0 ohm }
inverter: { onResistance: 0 ohm }
load: { speed: 0 rpm }
measure:
  current: final(ia)
expect:
  - current < 6 A
`,
  'gates.csv': 'time [s],ah,al,bh,bl,ch,cl\n0,1,0,0,1,0,0\n',
};

/** Amperes after 1 ms, through 1 mH. */
export const coilCurrent = (volts: number, ohms: number) => (volts / ohms) * (1 - Math.exp(-ohms));

/** The first of the files is the scenario. */
export async function openStudy(own: Record<string, string>, set = {}) {
  const files = RecordedFiles.over({
    ...nodeFiles,
    async read(path) {
      if (!path.startsWith('/study/')) return nodeFiles.read(path);
      const text = own[path.slice('/study/'.length)];
      if (text === undefined) throw new InputError('There is no such file.', { file: path });
      return new TextEncoder().encode(text);
    },
  });
  const subject = await Subject.open({ file: `/study/${Object.keys(own)[0]}`, set }, files);
  // As a worker has them: only what was read while the study was planned.
  const pool = (size = 1): Pool => ({
    size,
    run: (trial) => runTrial(trial, new RecordedFiles(files.record)),
  });
  return { subject, files, pool };
}

export const varying = (values: Record<string, string>): Varied[] =>
  Object.entries(values).map(([path, text]) => ({ path, text, place: { file: `--vary ${path}` } }));

/** The Hall drive for a moment, with `kp` also seen as fixed point and `ki` as the firmware has it. */
export const driveFiles = (more = '') => ({
  'drive.yaml': `version: 1
duration: 8 ms
firmware:
  file: ${nodeFiles.library}/firmware/hall-drive/hall-drive.elf
  variables: { current_limit: { scale: 0.1, unit: A } }
  set: { kp: 50 }
motor: maxon-ec45-flat-30w
events:
  - { at: 5 ms, fault: short, between: [a, b], resistance: 3 ohm }
${more}`,
});
