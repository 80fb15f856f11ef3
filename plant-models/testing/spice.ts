import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GATES, PHASES, SWITCHES, type GateName, type MotorParameters } from '../parameters.ts';
import type { PlantFault } from '../components/faults.ts';
import type { Experiment } from './experiment.ts';

/** What a deck prints, and ngspice's name for each. */
export const SPICE_SIGNALS = {
  ia: 'i(Va)',
  ib: 'i(Vb)',
  ic: 'i(Vc)',
  vbus: 'v(link)',
  speed: 'v(w)',
} as const;

/** An edge is a ramp this long, centred on its instant. */
export const EDGE = 2e-9;

const NODES = { a: 'a', b: 'b', c: 'c', bus: 'link', ground: '0' };

/** A source that follows `level`, which changes only at these times. */
function stepped(name: string, times: number[], level: (time: number) => number): string {
  const points = [`0 ${level(0)}`];
  let before = level(0);
  for (const time of [...new Set(times)].sort((a, b) => a - b)) {
    const after = level(time);
    if (after !== before) points.push(`\n+ ${time - EDGE / 2} ${before} ${time + EDGE / 2} ${after}`);
    before = after;
  }
  return `V${name} ${name} 0 PWL(${points.join(' ')})`;
}

/** Phase A's back-EMF per shaft speed at the angle x. A table must peak at 1 between two terminals. */
function emfFunction({ shape, ke, table = [] }: MotorParameters): string {
  if (shape === 'sine') return `${ke / Math.sqrt(3)}*sin(x)`;
  if (shape === 'trapezoid') return `${ke / 2}*max(-1,min(1,asin(0.9999999999*sin(x))*6/pi))`;
  const points = [...table, table[0]].map((value, i) => `${i / table.length},${value}`);
  return `${ke}*pwl(x/(2*pi)-floor(x/(2*pi)),${points.join(',')})`;
}

/**
 * The experiment as a circuit, written without any of the plant's own code. `gateSources`, if given, drive the
 * nodes gah to gcl. A free shaft must keep turning forward.
 */
export function spiceCircuit(experiment: Experiment, gateSources?: string[]): string[] {
  const { parameters, initial, gates, faults } = experiment;
  const { motor, supply, inverter, load } = parameters;
  const times = [...gates.map(({ at }) => at), ...faults.flatMap(({ at, until }) => [at, until ?? at])];
  const active = <Kind extends PlantFault['fault']>(time: number, ...kinds: Kind[]) =>
    faults
      .filter(
        ({ at, until = Infinity, fault }) =>
          at <= time && time < until && kinds.includes(fault.fault as Kind),
      )
      .map(({ fault }) => fault as PlantFault & { fault: Kind });
  const has = (kind: PlantFault['fault']) => faults.some(({ fault }) => fault.fault === kind);

  const gateLevel = (gate: GateName) => (time: number) => {
    const failure = active(time, 'switch-open', 'switch-closed').findLast((fault) => fault.switch === gate);
    if (failure) return Number(failure.fault === 'switch-closed');
    return ((gates.findLast(({ at }) => at <= time)?.mask ?? 0) >> GATES.indexOf(gate)) & 1;
  };
  const lines = gateSources
    ? [...gateSources]
    : GATES.map((gate) => stepped(`g${gate}`, times, gateLevel(gate)));
  const addSwitch = (name: string, from: string, to: string, resistance: number) =>
    lines.push(
      `.model m${name} sw vt=0.5 ron=${resistance} roff=1e8`,
      `S${name} ${from} ${to} g${name} 0 m${name}`,
    );
  const addOneWay = (name: string, from: string, to: string, drop: number, resistance: number, gate = '1') =>
    lines.push(`B${name} ${from} ${to} I=${gate}*max(0,v(${from},${to})-${drop})/${resistance}`);

  const limited = `min(${supply.currentLimit ?? 1e9},max(${supply.absorbs ? -1e9 : 0},v(src,link)/${supply.resistance}))`;
  const plain = supply.absorbs && !supply.currentLimit && !has('supply-loss');
  lines.push(
    stepped(
      'src',
      times,
      (time) => active(time, 'supply-sag', 'supply-surge').at(-1)?.voltage ?? supply.voltage,
    ),
    stepped('fed', times, (time) => Number(active(time, 'supply-loss').length === 0)),
    plain ? `Rs src link ${supply.resistance}` : `Bs src link I=v(fed)*${limited}`,
    `Cl link 0 ${supply.capacitance} ic=${supply.voltage}`,
  );
  if (inverter.brakeResistance) addSwitch('brake', 'link', '0', inverter.brakeResistance);

  for (const name of SWITCHES) {
    const [upper, lower] = name[1] === 'h' ? ['link', name[0]] : [name[0], '0'];
    if (inverter.type === 'mosfet') addSwitch(name, upper, lower, inverter.onResistance);
    else {
      addOneWay(
        `q${name}`,
        upper,
        lower,
        inverter.saturationVoltage,
        inverter.onResistance,
        `max(0,2*v(g${name})-1)`,
      );
      lines.push(`Rq${name} ${upper} ${lower} 1e8`);
    }
    addOneWay(`d${name}`, lower, upper, inverter.diodeDrop, inverter.diodeResistance);
  }

  lines.push(`.func shape(x) {${emfFunction(motor)}}`);
  if (has('weak-magnets'))
    lines.push(stepped('flux', times, (time) => active(time, 'weak-magnets')[0]?.strength ?? 1));
  PHASES.forEach((p, place) => {
    const lead = (time: number) =>
      active(time, 'open-phase', 'resistive-connection').reduce(
        (sum, fault) => sum + (fault.phase !== p ? 0 : 'resistance' in fault ? fault.resistance : 1e7),
        motor.resistance / 2,
      );
    if (has('open-phase') || has('resistive-connection')) {
      lines.push(stepped(`r${p}`, times, lead), `Br${p} ${p}1 ${p}2 V=i(V${p})*v(r${p})`);
    } else lines.push(`R${p} ${p}1 ${p}2 ${lead(0)}`);
    lines.push(
      `V${p} ${p} ${p}1 0`,
      `L${p} ${p}2 ${p}3 ${motor.inductance / 2} ic=0`,
      // Gives a floating terminal a time constant, of 2 ns, that ngspice can follow.
      `Rp${p} ${p}2 ${p}3 ${motor.inductance / 4e-9}`,
      `Bk${p} k${p} 0 V=${has('weak-magnets') ? 'v(flux)*' : ''}shape(v(th)-${place}*2*pi/3)`,
      `Be${p} ${p}3 n V=v(k${p})*v(w)`,
    );
  });

  faults.forEach(({ at, until = Infinity, fault }, i) => {
    if (fault.fault !== 'short') return;
    const [from, to] = fault.between.map((node) => NODES[node]);
    lines.push(stepped(`gf${i}`, times, (time) => Number(at <= time && time < until)));
    addSwitch(`f${i}`, from, fault.inductance ? `f${i}` : to, fault.resistance);
    if (fault.inductance)
      lines.push(
        `Lf${i} f${i} ${to} ${fault.inductance} ic=0`,
        `Rf${i} f${i} ${to} ${fault.inductance / 1e-9}`,
      );
  });

  lines.push(`Bth 0 th I=${motor.polePairs}*v(w)`, `Cth th 0 1 ic=${initial.angle}`);
  if (load.speed !== undefined) return [...lines, `Vw w 0 ${load.speed}`];
  const torques = [
    'v(ka)*i(Va)+v(kb)*i(Vb)+v(kc)*i(Vc)',
    load.torque + motor.friction + load.friction,
    `${motor.damping + load.damping}*v(w)`,
    `${load.fan}*v(w)*v(w)`,
    motor.cogging ? `${motor.cogging.torque}*sin(${motor.cogging.periods / motor.polePairs}*v(th))` : 0,
    load.ripple
      ? `${load.ripple.torque}*sin(${load.ripple.periods / motor.polePairs}*v(th)+${load.ripple.phase})`
      : 0,
  ];
  return [
    ...lines,
    `Bw 0 w I=(${torques.join('-')})/${motor.inertia + load.inertia}`,
    `Cw w 0 1 ic=${initial.speed}`,
  ];
}

export interface SpiceSettings {
  duration: number;
  /** Between the rows of the answer. */
  every: number;
  stepLimit: number;
  options: string;
}

/** Rows of time and SPICE_SIGNALS. Throws if ngspice is missing or gives up. */
export function runSpice(
  circuit: string[],
  { duration, every, stepLimit, options }: SpiceSettings,
): number[][] {
  const folder = mkdtempSync(join(tmpdir(), 'dyno08-spice-'));
  try {
    const signals = Object.values(SPICE_SIGNALS).join(' ');
    const control = [
      'set wr_singlescale',
      'set numdgt=10',
      `save ${signals}`,
      `tran ${every} ${duration} 0 ${stepLimit} uic`,
      'linearize',
      `wrdata out.txt ${signals}`,
      'quit',
    ];
    const deck = ['* Dyno08', ...circuit, `.options ${options}`, '.control', ...control, '.endc', '.end', ''];
    writeFileSync(join(folder, 'deck.cir'), deck.join('\n'));
    const log = execFileSync('sh', ['-c', 'ngspice -b deck.cir 2>&1'], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 110_000,
    });
    if (/aborted|too small|error/i.test(log)) throw new Error(`ngspice failed:\n${log}`);
    const rows = readFileSync(join(folder, 'out.txt'), 'utf8').trim().split('\n');
    return rows.map((row) => row.trim().split(/\s+/).map(Number));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
