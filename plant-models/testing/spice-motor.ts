import { PHASES, type Phase, type Saturation, type SynchronousMotor } from '../parameters.ts';

// A motor for ngspice, from the physics alone. It reads the electrical angle at the node th and the shaft's speed at w.

/** Gives a floating terminal a time constant that ngspice can follow. */
const SETTLING = 2e-9;
/** The share of the inductance that saturation leaves. */
const AIR = 0.1;

/** Phase A's back-EMF per shaft speed at the angle x. A table must peak at 1 between two terminals. */
function emfFunction({ shape, ke, table = [] }: SynchronousMotor): string {
  if (shape === 'sine') return `${ke / Math.sqrt(3)}*sin(x)`;
  if (shape === 'trapezoid') return `${ke / 2}*max(-1,min(1,asin(0.9999999999*sin(x))*6/pi))`;
  const points = [...table, table[0]].map((value, i) => `${i / table.length},${value}`);
  return `${ke}*pwl(x/(2*pi)-floor(x/(2*pi)),${points.join(',')})`;
}

/** The flux that the currents at the nodes ia to ic add to each phase, and the torque that comes of it. */
interface ArmatureReaction {
  lines: string[];
  flux: string[];
  torque: string;
}

/** The d axis's angle from a phase's own axis. */
const axis = (place: number) => `(v(th)-pi-${place}*2*pi/3)`;
const sum = (term: (phase: Phase, place: number) => string) => `(${PHASES.map(term).join('+')})`;

/** Self and mutual inductances that vary with twice the angle. The torque is ½·iᵀ·(dL/dθ)·i. */
function salient(ld: number, lq: number, polePairs: number): ArmatureReaction {
  const [mean, swing] = [(ld + lq) / 3, (ld - lq) / 3];
  const inductance = (j: number, k: number) =>
    `(${j === k ? mean : -mean / 2}+(${swing})*cos(${axis(j)}+${axis(k)}))`;
  const sines = sum((p, j) => sum((q, k) => `v(i${p})*v(i${q})*sin(${axis(j)}+${axis(k)})`));
  return {
    lines: [],
    flux: PHASES.map((_, j) => sum((q, k) => `${inductance(j, k)}*v(i${q})`)),
    torque: `(${-polePairs * swing})*${sines}`,
  };
}

/** The x₀ and a at which ∂²/∂id² of the co-energy below has the two measured shares, by bisection. */
function biasAndScale({ current, north, south }: Saturation): [number, number] {
  const share = (x0: number, x: number) => AIR + (1 - AIR) * ((1 + x0 ** 2) / (1 + x ** 2)) ** 1.5;
  const solve = (isBelow: (value: number) => boolean, low: number, high: number) => {
    for (let halvings = 0; halvings < 60; halvings++) {
      const middle = (low + high) / 2;
      if (isBelow(middle)) low = middle;
      else high = middle;
    }
    return low;
  };
  const shift = (x0: number) => solve((dx) => share(x0, x0 + dx) > north, 0, 100);
  const bias = solve((x0) => share(x0, x0 - shift(x0)) < south, 0, 2);
  return [bias, current / shift(bias)];
}

/** The gradient of the co-energy ½·AIR·(ld·id² + lq·iq²) + K·√(1 + (x₀ + id/a)² + (iq/b)²), less that at no current. */
function saturated(ld: number, lq: number, polePairs: number, saturation: Saturation): ArmatureReaction {
  const [x0, a] = biasAndScale(saturation);
  const atRest = Math.hypot(1, x0);
  const k = (1 - AIR) * ld * a ** 2 * atRest ** 3;
  const b = Math.sqrt(k / (atRest * (1 - AIR) * lq));
  const [x, y] = [`(${x0}+v(id)/${a})`, `(v(iq)/${b})`];
  const root = `sqrt(1+${x}*${x}+${y}*${y})`;
  return {
    lines: [
      `Bid id 0 V=2/3*${sum((p, place) => `v(i${p})*cos${axis(place)}`)}`,
      `Biq iq 0 V=-2/3*${sum((p, place) => `v(i${p})*sin${axis(place)}`)}`,
      `Bpsid psid 0 V=${AIR * ld}*v(id)+${k / a}*(${x}/${root}-${x0 / atRest})`,
      `Bpsiq psiq 0 V=${AIR * lq}*v(iq)+${k / b}*${y}/${root}`,
    ],
    flux: PHASES.map((_, place) => `(v(psid)*cos${axis(place)}-v(psiq)*sin${axis(place)})`),
    torque: `${1.5 * polePairs}*(v(psid)*v(iq)-v(psiq)*v(id))`,
  };
}

export interface MotorFaults {
  /** This phase's winding has a tap, at the node of that name, with this share of the turns between it and the star. */
  tap?: { phase: Phase; turns: number };
  /** The node flux scales the magnets. */
  weakened: boolean;
  /** The nodes ra to rc hold ohms to add to each lead. */
  poorLeads: boolean;
}

/** Three windings from the nodes a, b and c to the star n. `torque()` gives their torque. */
export function spiceMotor(motor: SynchronousMotor, { tap, weakened, poorLeads }: MotorFaults): string[] {
  const { polePairs, saturation, ld = motor.inductance / 2, lq = motor.inductance / 2 } = motor;
  const [resistance, inductance] = [motor.resistance / 2, (ld + lq) / 2];
  let reaction: ArmatureReaction | undefined;
  if (saturation) reaction = saturated(ld, lq, polePairs, saturation);
  else if (ld !== lq) reaction = salient(ld, lq, polePairs);
  if (motor.fluxMap || (reaction && tap) || (saturation && weakened))
    throw new Error('There is no deck for this motor.');
  const lines = [`.func shape(x) {${emfFunction(motor)}}`, ...(reaction?.lines ?? [])];
  const torques = reaction ? [reaction.torque] : [];

  /** This share of a phase's turns. Its current is i(V`name`). */
  const addCoil = (name: string, phase: Phase, from: string, to: string, turns: number) => {
    const [copper, start, end] = [1, 2, 3].map((node) => `${name}${node}`);
    lines.push(
      `V${name} ${from} ${copper} 0`,
      `R${name} ${copper} ${start} ${turns * resistance}`,
      `Rp${name} ${start} ${end} ${(turns * inductance) / SETTLING}`,
      `Be${name} ${end} ${to} V=${turns}*v(k${phase})*v(w)`,
    );
    torques.push(`${turns}*v(k${phase})*i(V${name})`);
    if (!reaction) return lines.push(`L${name} ${start} ${end} ${turns ** 2 * inductance} ic=0`);
    // A capacitor integrates the voltage to the flux, and ngspice solves for the current that has that flux.
    // The reaction has no flux for a current common to all three. The star carries none, so any inductance will do for it.
    const flux = `${reaction.flux[PHASES.indexOf(phase)]}/${inductance}+${sum((p) => `v(i${p})`)}/3`;
    return lines.push(
      `Gpsi${name} 0 psi${name} ${start} ${end} 1`,
      `Cpsi${name} psi${name} 0 ${inductance} ic=0`,
      `Bi${name} i${name} 0 I=${flux}-v(psi${name})`,
      `Gi${name} ${start} ${end} i${name} 0 1`,
    );
  };

  PHASES.forEach((p, place) => {
    const lead = poorLeads ? `lead${p}` : p;
    if (poorLeads) lines.push(`Br${p} ${p} ${lead} V=i(V${p})*v(r${p})`);
    lines.push(`Bk${p} k${p} 0 V=${weakened ? 'v(flux)*' : ''}shape(v(th)-${place}*2*pi/3)`);
    if (tap?.phase !== p) return addCoil(p, p, lead, 'n', 1);
    addCoil(p, p, lead, 'tap', 1 - tap.turns);
    addCoil('tapped', p, 'tap', 'n', tap.turns);
    return lines.push(`Ktap L${p} Ltapped 0.9999999`);
  });
  return [...lines, `.func torque() {${torques.join('+')}}`];
}
