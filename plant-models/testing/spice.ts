import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GATES, PHASES, SWITCHES, type GateName } from '../parameters.ts';
import type { PlantFault } from '../components/faults.ts';
import type { Experiment } from './experiment.ts';
import { spiceMotor } from './spice-motor.ts';

/** What every deck has, and ngspice's name for each. */
export const SPICE_SIGNALS = {
  ia: 'i(Va)',
  ib: 'i(Vb)',
  ic: 'i(Vc)',
  vbus: 'v(link)',
  speed: 'v(w)',
} as const;

/** An edge is a ramp this long, centred on its instant. */
export const EDGE = 2e-9;

/** Ohms, for a contact or a diode that has none. */
const IDEAL = 1e-4;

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

  lines.push(
    stepped(
      'src',
      times,
      (time) => active(time, 'supply-sag', 'supply-surge').at(-1)?.voltage ?? supply.voltage,
    ),
    stepped('fed', times, (time) => Number(active(time, 'supply-loss').length === 0)),
  );
  const { frequency, diodeDrop = 0, inductance, prechargeResistance, esr } = supply;
  const isMains = supply.type === 'mains';
  if (isMains) {
    lines.push(
      `Bmains mains neutral V=sqrt(2)*v(src)*sin(2*pi*${frequency}*time)`,
      'Vsource mains lead 0',
      `Bs lead choke I=v(fed)*v(lead,choke)/${supply.resistance}`,
    );
    if (inductance) lines.push(`Ls choke relay ${inductance} ic=0`, `Rls choke relay ${inductance / 2e-9}`);
    else lines.push('Vs choke relay 0');
    lines.push(prechargeResistance ? `Rprecharge relay live ${prechargeResistance}` : 'Vrelay relay live 0');
    if (prechargeResistance) addSwitch('relay', 'relay', 'live', IDEAL);
    for (const node of ['live', 'neutral']) {
      addOneWay(`upper${node}`, node, 'link', diodeDrop, IDEAL);
      addOneWay(`lower${node}`, '0', node, diodeDrop, IDEAL);
      lines.push(`R${node} ${node} 0 1e7`);
    }
  } else {
    if (inductance || prechargeResistance) throw new Error('There is no deck for this DC supply.');
    const limited = `min(${supply.currentLimit ?? 1e9},max(${supply.absorbs ? -1e9 : 0},v(src,link)/${supply.resistance}))`;
    const plain = supply.absorbs && !supply.currentLimit && !has('supply-loss');
    lines.push(plain ? `Rs src link ${supply.resistance}` : `Bs src link I=v(fed)*${limited}`);
  }
  const charged = isMains ? Math.SQRT2 * supply.voltage - 2 * diodeDrop : supply.voltage;
  lines.push(`Cl ${esr ? 'cap' : 'link'} 0 ${supply.capacitance} ic=${initial.vbus ?? charged}`);
  if (esr) lines.push(`Resr link cap ${esr}`);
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

  const weakened = has('weak-magnets');
  if (weakened) lines.push(stepped('flux', times, (time) => active(time, 'weak-magnets')[0]?.strength ?? 1));
  const poorLeads = has('open-phase') || has('resistive-connection');
  for (const p of poorLeads ? PHASES : []) {
    const lead = (time: number) =>
      active(time, 'open-phase', 'resistive-connection').reduce(
        (sum, fault) => sum + (fault.phase !== p ? 0 : 'resistance' in fault ? fault.resistance : 1e7),
        0,
      );
    lines.push(stepped(`r${p}`, times, lead));
  }
  const tap = faults.map(({ fault }) => fault).find((fault) => fault.fault === 'turn-short');
  lines.push(...spiceMotor(motor, { tap, weakened, poorLeads }));
  if (tap) lines.push('Vturns tap turns 0');

  faults.forEach(({ at, until = Infinity, fault }, i) => {
    if (fault.fault !== 'short' && fault.fault !== 'turn-short') return;
    const [from, to] = fault.fault === 'short' ? fault.between.map((node) => NODES[node]) : ['turns', 'n'];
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
    'torque()',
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
  /** By ngspice's names. Left out, they are SPICE_SIGNALS. */
  signals?: string[];
}

/** Rows of time and the signals. Throws if ngspice is missing or gives up. */
export function runSpice(
  circuit: string[],
  { duration, every, stepLimit, options, signals: names = Object.values(SPICE_SIGNALS) }: SpiceSettings,
): number[][] {
  const folder = mkdtempSync(join(tmpdir(), 'dyno08-spice-'));
  try {
    const signals = names.join(' ');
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
