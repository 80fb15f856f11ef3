import fc from 'fast-check';
import { fluxAt, largestSouth, saturatingFlux } from '../components/machines/flux.ts';
import { PHASES, SWITCHES, type PlantParameters } from '../parameters.ts';
import type { PlantFault } from '../components/faults.ts';
import type { Experiment } from './experiment.ts';
import { DEGREE, drive } from './rig.ts';

const DURATION = 5e-3;

const between = (least: number, most: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => least + ((most - least) * step) / 1e6);
const decades = (least: number, most: number) => between(Math.log(least), Math.log(most)).map(Math.exp);
const zeroOr = (value: fc.Arbitrary<number>) => fc.oneof(fc.constant(0), value, value);
const sometimes = <T>(value: fc.Arbitrary<T>) =>
  fc.oneof(fc.constant(undefined), fc.constant(undefined), value);

const phase = fc.constantFrom(...PHASES);
const nodes = fc.shuffledSubarray([...PHASES, 'ground', 'bus'], { minLength: 2, maxLength: 2 });
const short = fc.record({
  fault: fc.constant('short'),
  between: nodes,
  resistance: fc.oneof(fc.constant(1e-3), decades(1e-3, 10), decades(1e-3, 1e6)),
  inductance: fc.oneof(fc.constant(0), decades(1e-9, 1e-3)),
});

function faults(voltage: number, stallTorque: number) {
  return fc.oneof(
    { weight: 6, arbitrary: short },
    fc.record({
      fault: fc.constantFrom('switch-open', 'switch-closed'),
      switch: fc.constantFrom(...SWITCHES),
    }),
    fc.record({
      fault: fc.constant('turn-short'),
      phase,
      turns: decades(0.005, 1),
      resistance: zeroOr(decades(1e-3, 100)),
      inductance: zeroOr(decades(1e-9, 1e-5)),
    }),
    fc.record({ fault: fc.constant('open-phase'), phase }),
    fc.record({ fault: fc.constant('resistive-connection'), phase, resistance: decades(0.01, 1e4) }),
    fc.record({
      fault: fc.constantFrom('supply-sag', 'supply-surge'),
      voltage: zeroOr(between(0, 2 * voltage)),
    }),
    fc.record({ fault: fc.constantFrom('supply-loss', 'locked-rotor') }),
    fc.record({ fault: fc.constant('load-shock'), torque: between(-stallTorque, stallTorque) }),
    fc.record({ fault: fc.constant('weak-magnets'), strength: zeroOr(between(0, 1)) }),
    fc.record({ fault: fc.constant('hall-shifted'), angle: between(-7, 7) }),
    fc.record({
      fault: fc.constant('hall-glitch'),
      sensor: phase,
      width: decades(1e-7, 1e-4),
      every: sometimes(decades(2e-5, 1e-3)),
    }),
  ) as fc.Arbitrary<PlantFault>;
}

const sizes = fc.record({
  voltage: decades(5, 400),
  resistance: decades(0.02, 50),
  topSpeed: decades(50, 1500),
  mechanicalTime: decades(5e-4, 1),
});

const machineShares = fc.record({
  saliency: decades(0.5, 6),
  knee: decades(0.05, 2),
  north: between(0.25, 0.95),
  asymmetry: between(0, 0.99),
  rotor: decades(0.3, 3),
  magnetizing: decades(3, 50),
});

/** What turns a motor of constant inductance into each other kind. */
export const MACHINES = {
  constant: () => ({}),
  salient: ({ inductance }, { saliency }) => ({
    ld: inductance / (1 + saliency),
    lq: (inductance * saliency) / (1 + saliency),
  }),
  saturating: (motor, shares, voltage) => ({
    ...MACHINES.salient(motor, shares),
    saturation: {
      current: (shares.knee * voltage) / (motor.resistance + motor.inductance / DURATION),
      north: shares.north,
      south: shares.north + shares.asymmetry * (Math.min(1.5, largestSouth(shares.north)) - shares.north),
    },
  }),
  mapped(motor, shares, voltage) {
    const { ld, lq, saturation } = MACHINES.saturating(
      motor,
      { ...shares, asymmetry: shares.asymmetry / 2 },
      voltage,
    );
    const model = saturatingFlux(motor.ke / Math.sqrt(3) / motor.polePairs, ld, lq, saturation);
    const axis = Array.from({ length: 25 }, (_, i) => ((i - 12) / 6) * saturation.current);
    const [psid, psiq] = (['d', 'q'] as const).map((part) =>
      axis.map((id) => axis.map((iq) => fluxAt(model, id, iq)[part])),
    );
    return { fluxMap: { id: axis, iq: axis, psid, psiq }, shape: 'sine' };
  },
  induction: ({ resistance, inductance }, { rotor, magnetizing }) => ({
    type: 'induction',
    statorResistance: resistance / 2,
    rotorResistance: (rotor * resistance) / 2,
    statorLeakage: inductance / 4,
    rotorLeakage: (rotor * inductance) / 4,
    magnetizingInductance: magnetizing * inductance,
    cogging: undefined,
  }),
};

const leads = { inductance: decades(1e-7, 1e-3), esr: zeroOr(decades(1e-3, 1)) };
const prechargeResistance = sometimes(decades(1, 100));

/** Likewise for a DC source. The mains run fast, so that a few periods pass. */
export const SUPPLIES = {
  dc: fc.constant({}),
  battery: fc.record({ ...leads, prechargeResistance }),
  mains: fc.record({
    type: fc.constant('mains'),
    frequency: decades(50, 800),
    diodeDrop: zeroOr(between(0.5, 1.2)),
    inductance: zeroOr(leads.inductance),
    esr: leads.esr,
    prechargeResistance,
  }),
};

export interface Kinds {
  machine: keyof typeof MACHINES;
  supply: keyof typeof SUPPLIES;
}

function parameters(
  { voltage, resistance, topSpeed, mechanicalTime }: Sizes,
  kinds: Kinds,
): fc.Arbitrary<PlantParameters> {
  const ke = voltage / topSpeed;
  const torque = (share: number) => zeroOr(between(0, (share * ke * voltage) / resistance));
  const shape = fc.oneof(
    fc.record({ shape: fc.constantFrom('trapezoid' as const, 'sine' as const) }),
    fc.record({ shape: fc.constantFrom('trapezoid' as const, 'sine' as const) }),
    fc.record({
      shape: fc.constant('table' as const),
      table: fc.array(between(-1, 1), { minLength: 6, maxLength: 40 }),
    }),
  );
  const motor = fc.record({
    inductance: decades(10e-6, 100e-3),
    polePairs: fc.integer({ min: 1, max: 14 }),
    friction: torque(0.05),
    damping: torque(0.05 / topSpeed),
    cogging: sometimes(fc.record({ torque: torque(0.03), periods: fc.integer({ min: 1, max: 84 }) })),
    thermal: sometimes(
      fc.constant({
        resistance: (100 * resistance) / voltage ** 2,
        timeConstant: 0.5,
        ambient: 25,
        coefficient: 0.0039,
      }),
    ),
    encoder: sometimes(fc.record({ lines: fc.integer({ min: 1, max: 100 }) })),
  });
  const supply = fc.record({
    resistance: zeroOr(decades(1e-3, 2)),
    capacitance: decades(1e-6, 1e-2),
    absorbs: fc.boolean(),
    currentLimit: sometimes(decades(0.1, 100)),
  });
  const inverter = fc.record({
    type: fc.constantFrom('mosfet' as const, 'igbt' as const),
    onResistance: zeroOr(decades(1e-3, 1)),
    saturationVoltage: zeroOr(between(0.5, 2)),
    diodeDrop: zeroOr(between(0.3, 1.5)),
    diodeResistance: zeroOr(decades(1e-3, 0.2)),
    turnOnDelay: zeroOr(decades(1e-8, 5e-6)),
    turnOffDelay: zeroOr(decades(1e-8, 5e-6)),
    brakeResistance: sometimes(decades(1, 100)),
  });
  const load = fc.record({
    torque: torque(0.3),
    speed: sometimes(zeroOr(between(-1.5 * topSpeed, 1.5 * topSpeed))),
    friction: torque(0.1),
    breakaway: sometimes(torque(0.3)),
    fan: torque(0.3 / topSpeed ** 2),
    ripple: sometimes(
      fc.record({ torque: torque(0.3), periods: fc.integer({ min: 1, max: 4 }), phase: between(0, 7) }),
    ),
  });
  const parts = {
    motor,
    shape,
    supply,
    inverter,
    load,
    shares: machineShares,
    source: SUPPLIES[kinds.supply],
  };
  return fc.record(parts).map((drawn) => {
    const plain = {
      ...drawn.motor,
      ...drawn.shape,
      resistance,
      ke,
      inertia: (mechanicalTime * ke * ke) / resistance,
    };
    return drive({
      ...drawn,
      motor: { ...plain, ...MACHINES[kinds.machine](plain, drawn.shares, voltage) },
      supply: { ...drawn.supply, ...drawn.source, voltage },
    });
  });
}

type Sizes = typeof sizes extends fc.Arbitrary<infer Value> ? Value : never;

/** A leg is off, high or low; shoot-through comes from wholly random masks, delays and faults. */
const legalMask = fc
  .tuple(fc.nat(2), fc.nat(2), fc.nat(2), fc.nat(3))
  .map(([a, b, c, brakeAndRelay]) => a | (b << 2) | (c << 4) | (brakeAndRelay << 6));
const gateRuns = (mask: fc.Arbitrary<number>) =>
  fc.array(fc.record({ at: between(0, DURATION), mask }), { maxLength: 120, size: 'max' });

/** Any drive within the ranges that the plant is meant for, under random gates and overlapping faults. */
export const randomExperiment = (kinds: Kinds): fc.Arbitrary<Experiment> =>
  fc.noBias(
    sizes.chain((size) => {
      const stallTorque = size.voltage ** 2 / size.topSpeed / size.resistance;
      const timed = fc
        .record({
          at: between(0, DURATION),
          lasts: decades(1e-6, 2 * DURATION),
          fault: faults(size.voltage, stallTorque),
        })
        .map(({ at, lasts, fault }) => ({
          at,
          until: at + lasts + (lasts > 1e-4 ? DURATION / 3 : 0),
          fault,
        }));
      return fc.record({
        parameters: parameters(size, kinds),
        initial: fc.record({
          angle: fc.oneof(
            between(-7, 7),
            fc.nat(12).map((step) => step * 30 * DEGREE),
          ),
          speed: zeroOr(between(-1.5 * size.topSpeed, 1.5 * size.topSpeed)),
          vbus:
            kinds.supply === 'dc' ? fc.constant(undefined) : sometimes(zeroOr(between(0, 2 * size.voltage))),
        }),
        duration: fc.constant(DURATION),
        gates: fc
          .oneof(gateRuns(legalMask), gateRuns(legalMask), gateRuns(fc.nat(255)))
          .map((gates) => gates.sort((a, b) => a.at - b.at)),
        faults: fc.array(timed, { maxLength: 8 }),
      });
    }),
  );

export const ALL_KINDS = Object.keys(MACHINES).flatMap((machine) =>
  Object.keys(SUPPLIES).map((supply) => ({ machine, supply }) as Kinds),
);
