import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { nodeFiles, resolveScenario } from '../../app/node/files.ts';
import { loadScenario } from '../scenario/load-scenario.ts';
import { runScenario } from '../session/session.ts';
import { memoryOf } from '../firmware/testing/samples.ts';
import type { ControllerSetup, Outside } from './controller.ts';

function pulser() {
  const page = readFileSync(new URL('../../docs/emulators.md', import.meta.url), 'utf8');
  const [, code] = /```js\n(.*?)```/s.exec(page)!;
  return new Function(code.replace('export default', 'return'))();
}

it('the plugin in docs/emulators.md drives a gate until its input goes high', async () => {
  const text = `
version: 1
duration: 2 ms
firmware: firmware/avr-drive/avr-drive.elf
motor: maxon-ec45-flat-30w
board: { mcu: pulser, pins: { OUT: ah } }
events: [{ at: 1 ms, set: { pin.STOP: 1 } }]
expect: ['abs(mean(ah, 0 ms, 1 ms) - 0.5) < 1e-9', 'never(ah, 1.01 ms)']`;
  const scenario = await loadScenario(resolveScenario('avr-speed'), nodeFiles, { text });
  const { expectations } = await runScenario(scenario, { plugins: [pulser()] });
  expect(expectations.map(({ passed }) => passed)).toEqual([true, true]);
});

describe('an ELF for RISC-V', () => {
  const load = (board: string, set = {}) =>
    loadScenario(resolveScenario('avr-speed'), nodeFiles, {
      set,
      text: `
version: 1
duration: 1 ms
firmware:
  file: ../sim-core/firmware/fixtures/riscv.elf
  set: { small: -7 }
  variables: { opcode: { address: 0x80000000, type: uint16 } }
motor: maxon-ec45-flat-30w
board: ${board}
measure: { big: max(fw.big), gain: 'max(fw.motor.gains[1])', small: max(fw.small), opcode: max(fw.opcode) }`,
    });

  it("reaches a plugin's controller, with its variables", async () => {
    const create = (outside: Outside, setup: ControllerSetup) => {
      const { bytes, peek } = memoryOf(setup.firmware);
      for (const preset of setup.presets)
        preset.bytes.forEach((byte, n) => bytes.set(preset.address + n, byte));
      return Object.assign(pulser().controllers.pulser(outside), { memory: { peek, watch: () => () => {} } });
    };
    const scenario = await load('{ mcu: mine, pins: { OUT: ah } }');
    const { measures } = await runScenario(scenario, { plugins: [{ controllers: { mine: create } }] });
    // From types.c. The first instruction is c.addi sp, -16.
    expect(measures.map(({ value }) => value)).toEqual([0x89abcdef, -200, -7, 0x1141]);
  });

  it.each(['mr32', 'mr16', 'atmega328p'])('is refused by the %s', async (mcu) => {
    await expect(runScenario(await load(`{ mcu: ${mcu}, pins: {} }`))).rejects.toThrow(
      /riscv.elf was built for RISC-V, not for an HC08 or an AVR/,
    );
  });

  it("is refused for its processor, before the scenario's variables are missed", async () => {
    const scenario = await load('{ pins: {} }', { 'fw.setpoint': 1 });
    await expect(runScenario(scenario)).rejects.toThrow('built for RISC-V, not for an HC08 or an AVR');
  });
});
