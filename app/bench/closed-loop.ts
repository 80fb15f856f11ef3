import { createMr32 } from '../../sim-core/mcu/mr32/index.ts';
import { withWorkload } from './cpu.ts';
import { mediansInTurns, type Figure } from './figure.ts';
import { dyno08, timer } from './timer.ts';
import { runInUcsim, runOnChip } from './ucsim.ts';

/** The Hall drive: 16 kHz PWM, a conversion each period, a main loop that never idles, comparators armed. */
export const CLOSED_LOOP = {
  example: 'speed-step',
  set: { 'record.every': '50 us', 'record.signals': '[ia, ib, ic, speed]', measure: '{}' },
};

const ROUNDS = 9;

export function closedLoop(): Promise<Figure[]> {
  return withWorkload(async (image) => {
    const time = await timer(CLOSED_LOOP.example, {
      set: { ...CLOSED_LOOP.set, duration: '10 s', expect: '[abs(final(speed) - 2400 rpm) < 24 rpm]' },
    });
    const { result } = await time();
    const busFrequency = (result.profile?.busCycles ?? NaN) / result.time;
    const { cycles } = runOnChip(createMr32, image);
    const [ours, peer] = await mediansInTurns(
      ROUNDS,
      async () => busFrequency * (await time()).rate,
      () => cycles / runInUcsim(image).seconds,
    );
    const detail = `${(ours / 1e6).toFixed(1)} against ${(peer / 1e6).toFixed(1)} M cycles/s`;
    return [
      { name: 'Closed loop', value: ours / busFrequency, unit: '× real time' },
      { name: "Closed loop against ucsim's bare CPU", value: ours / peer, unit: '×', detail },
    ];
  });
}

/** A ramp is a staircase of 1,000 values, for each of which the circuit's equations are derived again. */
export async function ramp(): Promise<Figure[]> {
  const start = '{ at: 0 ms, set: { fw.setpoint: 2000 } }';
  const [plain, ramped] = [
    start,
    `${start}, { at: 100 ms, set: { motor.resistance: 1.21 ohm }, ramp: 100 ms }`,
  ].map((events) => {
    const set = { ...CLOSED_LOOP.set, duration: '200 ms', expect: '[]', events: `[${events}]` };
    const args = [
      'run',
      CLOSED_LOOP.example,
      ...Object.entries(set).flatMap((pair) => ['--set', pair.join('=')]),
    ];
    return async (): Promise<number> => (await dyno08(args)).seconds;
  });
  const [without, within] = await mediansInTurns(ROUNDS, plain, ramped);
  const detail = `${within.toPrecision(2)} against ${without.toPrecision(2)} s`;
  return [
    {
      name: 'dyno08 run with a ramp of resistance, against none',
      value: within / without,
      unit: '×',
      detail,
    },
  ];
}
