// A controller of your own, held to the contract. Run it with: node --test contract.js
import { test } from 'node:test';
import { controllerContract } from 'dyno08/contract';

/** Seconds. The "chip" looks at its inputs and sets its outputs in the middle of each tick. */
const TICK = 10e-6;
const [PWM, ECHO, FAULT, INPUT] = [0, 1, 2, 3];

/** @type {import('dyno08').ControllerFactory} */
function create(outside) {
  let state = { time: 0, ticks: 0, levels: [0, 0, 0, 0], faultRose: false, tripped: false };

  /** @type {(pin: number, high: boolean, time: number) => void} */
  function drive(pin, high, time) {
    if (state.levels[pin] === Number(high)) return;
    state.levels[pin] = Number(high);
    outside.drive(pin, high ? 1 : 0, time);
  }

  /** @param {number} time */
  function tick(time) {
    while (outside.nextEventTime() <= time) outside.step();
    drive(PWM, !state.faultRose && state.ticks % 10 < 4, time);
    drive(ECHO, state.levels[INPUT] === 1, time);
    if (!state.faultRose || state.tripped) return;
    state.tripped = true;
    outside.report({ time, kind: 'handler', code: 'FAULT', message: 'The fault was seen' });
    outside.report({ time, kind: 'trip', code: 'FAULT', message: 'The PWM is off' });
  }

  return {
    pins: ['PWM', 'ECHO', 'FAULT', 'INPUT'].map((name, pin) => ({
      name,
      input: pin > ECHO,
      output: pin <= ECHO,
    })),
    get time() {
      return state.time;
    },
    runUntil(time) {
      for (; (state.ticks + 0.5) * TICK < time; state.ticks++) tick((state.ticks + 0.5) * TICK);
      while (outside.nextEventTime() < time) outside.step();
      state.time = Math.max(state.time, time);
    },
    setInput(pin, level, time) {
      state.levels[pin] = level;
      state.faultRose ||= pin === FAULT && level === 1 && time > 0;
    },
    save: () => structuredClone(state),
    restore: (saved) => void (state = structuredClone(/** @type {typeof state} */ (saved))),
  };
}

const checks = controllerContract({
  create,
  crystal: 1 / TICK,
  pins: { pwm: 'PWM', fault: 'FAULT', input: 'INPUT', echo: 'ECHO' },
  tripWithin: TICK,
});
for (const { name, run } of checks) test(name, run);
