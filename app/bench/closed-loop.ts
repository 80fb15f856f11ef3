import { createMr32 } from '../../sim-core/mcu/mr32/index.ts';
import { withWorkload } from './cpu.ts';
import { mediansInTurns, type Figure } from './figure.ts';
import { timer } from './timer.ts';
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
