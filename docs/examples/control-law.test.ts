import { loadScenario, runScenario } from 'dyno08';
import { expect, test } from 'vitest';
import { sixStep } from './control-law.ts';

// With a controller of your own, a scenario needs neither firmware nor a board.
const text = `
version: 1
duration: 400 ms
motor: maxon-ec45-flat-30w
supply: { voltage: 12 V }
load: { friction: 20 mN*m }
expect:
  - steadyError(speed, 2000 rpm, 350 ms) < 5 rpm
`;

test('the control law reaches its speed under load', async () => {
  const result = await runScenario(await loadScenario('trial.yaml', { text }), { controller: sixStep });
  expect(result.expectations).toMatchObject([{ passed: true }]);
});
