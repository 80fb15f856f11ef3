// A speed loop tried out as a function, before it is ported to C.
import { functionController, type Duties } from 'dyno08';

const PERIOD = 1 / 16_000;
const RPM = Math.PI / 30;

/** The high and the low switch for each state of the Halls, written as A, B, C. */
const STEPS: Record<string, [keyof Duties, keyof Duties]> = {
  '101': ['ah', 'bl'],
  '100': ['ah', 'cl'],
  '110': ['bh', 'cl'],
  '010': ['bh', 'al'],
  '011': ['ch', 'al'],
  '001': ['ch', 'bl'],
};

export const sixStep = functionController({
  period: PERIOD,
  state: { integral: 0 },
  control({ speed, hallA, hallB, hallC }, state) {
    const error = 2000 * RPM - speed;
    state.integral = Math.min(1, Math.max(0, state.integral + 0.2 * error * PERIOD));
    const [high, low] = STEPS[`${hallA}${hallB}${hallC}`];
    return { [high]: 0.004 * error + state.integral, [low]: 1 };
  },
});
