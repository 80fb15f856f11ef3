import { expect, test } from 'vitest';
import { runScenario } from '../session/session.ts';
import { RL, scenarioOf } from './testing/bench.ts';

async function replay(measure: Record<string, string>) {
  const pins = {
    PWM1: 'ah',
    FAULT2: { compare: 'ia', above: '3 A' },
    ATD1: { sense: 'vbus', gain: '0.1 V/V' },
  };
  const scenario = await scenarioOf({ ...RL, board: { pins }, measure });
  // ah and bl are on from the start.
  return runScenario({ ...scenario, gates: { times: Float64Array.of(0), masks: Uint8Array.of(0b1001) } });
}

test("a replay of gates shows the board's inputs to a scenario that looks at them", async () => {
  const { measures } = await replay({ fired: 'first(pin.FAULT2) / (1 ms)', link: 'final(pin.ATD1) / (1 V)' });
  expect(measures.map(({ value }) => value)).toEqual([expect.closeTo(Math.LN2, 4), expect.closeTo(1.2, 4)]);
  expect((await replay({ fired: 'count(comparator)' })).measures[0].value).toBe(1);
  expect((await replay({})).events).toEqual([]);
});
