import { expect, test } from 'vitest';
import { assemble } from '../mcu/mr32/testing/assemble.ts';
import { runScenario } from '../session/session.ts';
import { RL, scenarioOf } from '../engine/testing/bench.ts';

const firmware = assemble('clr DEADTM | mov #$42,PWMOUT | mov #$43,PWMOUT | end: bra end');
const LEG = { PWM1: 'ah', pwm2: 'al' };

test.each([
  [LEG, {}, true],
  [LEG, { turnOnDelay: '200 ns', turnOffDelay: '200 ns' }, true],
  [LEG, { turnOnDelay: '700 ns', turnOffDelay: '200 ns' }, false],
  [{ PWM1: 'ah' }, {}, false],
  [{ PWM1: 'ah', PWM2: 'bl' }, {}, false],
])('DEADTM = 0 with the pins %j and the drivers %j is a hazard: %s', async (pins, inverter, hazard) => {
  const scenario = await scenarioOf({ ...RL, duration: '2 ms', board: { pins }, inverter });
  const { events } = await runScenario({ ...scenario, firmware: { ...firmware, set: {} } });
  expect(events.some(({ code }) => code === 'pwm-dead-time-zero')).toBe(hazard);
});
