import { medianOf, type Figure } from './figure.ts';
import { timer } from './timer.ts';

/** The Hall drive: 16 kHz PWM, a conversion each period, a main loop that never idles, comparators armed. */
export const CLOSED_LOOP = {
  example: 'speed-step',
  set: { 'record.every': '50 us', 'record.signals': '[ia, ib, ic, speed]', measure: '{}' },
};

/** `earlier` holds ucsim's rate, if the CPU was measured in this run. */
export async function closedLoop(earlier: readonly Figure[]): Promise<Figure[]> {
  const time = await timer(CLOSED_LOOP.example, {
    set: { ...CLOSED_LOOP.set, duration: '10 s', expect: '[abs(final(speed) - 2400 rpm) < 24 rpm]' },
  });
  const { result } = await time();
  const rate = await medianOf(5, async () => (await time()).rate);
  const millions = (rate * (result.profile?.busCycles ?? NaN)) / result.time / 1e6;
  const peer = earlier.find(({ name }) => name.startsWith('ucsim'));
  const figures: Figure[] = [
    { name: 'Closed loop', value: rate, unit: '× real time', detail: `${millions.toFixed(0)} M cycles/s` },
  ];
  if (peer)
    figures.push({
      name: "Closed loop against ucsim's bare CPU",
      value: millions / peer.value,
      unit: '×',
      atLeast: 4,
    });
  return figures;
}
