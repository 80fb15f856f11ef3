import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { nodeFiles, resolveScenario } from '../../app/node/files.ts';
import { loadScenario } from '../scenario/load-scenario.ts';
import { runScenario } from '../engine/assessment.ts';

it('the plugin in docs/emulators.md drives a gate until its input goes high', async () => {
  const page = readFileSync(new URL('../../docs/emulators.md', import.meta.url), 'utf8');
  const [, code] = /```js\n(.*?)```/s.exec(page)!;
  const plugin = new Function(code.replace('export default', 'return'))();
  const text = `
version: 1
duration: 2 ms
firmware: firmware/avr-drive/avr-drive.elf
motor: maxon-ec45-flat-30w
board: { mcu: pulser, pins: { OUT: ah } }
events: [{ at: 1 ms, set: { pin.STOP: 1 } }]
expect: ['abs(mean(ah, 0 ms, 1 ms) - 0.5) < 1e-9', 'never(ah, 1.01 ms)']`;
  const scenario = await loadScenario(resolveScenario('avr-speed'), nodeFiles, { text });
  const { expectations } = await runScenario(scenario, { plugins: [plugin] });
  expect(expectations.map(({ passed }) => passed)).toEqual([true, true]);
});
