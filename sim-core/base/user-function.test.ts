import { expect, test } from 'vitest';
import { functionController } from '../mcu/controllers/function-controller.ts';
import { InputError } from './input-error.ts';
import { runScenario } from '../session/session.ts';
import { RL, scenarioOf } from '../engine/testing/bench.ts';

const law = (control: unknown) => functionController({ period: 1e-3, control: control as never });
const idle = law(() => ({}));
const fails = async () => Promise.reject(new Error('later'));

async function reasonOf(options: object, changes = {}) {
  const error = await runScenario(await scenarioOf({ ...RL, ...changes }), options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test.each([
  [async () => ({ ah: 1 }), /returned a promise at 0 s.*cannot be async/],
  [fails, /returned a promise/],
  [() => ({ ah: fails() }), /For ah, the control law returned a promise/],
  [() => {}, /returned nothing at 0 s.*\{\} for all off/],
  [({ time }: { time: number }) => (time < 2e-3 ? {} : null), /returned nothing at 2 ms/],
  [() => 0.5, /returned 0.5/],
  [() => new Map([['ah', 1]]), /returned a Map/],
])('the control law %s is refused', async (control, reason) => {
  expect(await reasonOf({ controller: law(control) })).toMatch(reason);
});

test('a law needs its function', () => {
  expect(() => law(undefined)).toThrow('a function `control`');
});

test.each([
  [async () => () => 0, /test.yaml:\d+:\d+: The load model "mine" returned a promise.*a function of time/],
  [() => {}, /returned nothing. It must return a function/],
  [() => fails, /returned a promise at .*a torque.*cannot be async/],
  [() => () => {}, /returned nothing at .*a torque/],
  [() => () => '1', /returned the text "1"/],
  [1, /is not a function/],
])('the load model %s is refused', async (mine, reason) => {
  const options = { controller: idle, plugins: [{ loads: { mine } }] };
  expect(await reasonOf(options, { load: { model: { name: 'mine' } } })).toMatch(reason);
});

test.each([
  [fails, /factory returned a promise/],
  [() => {}, /factory returned nothing/],
  [() => ({}), /needs a list `pins`/],
  [{ period: 1e-3 }, /use functionController/],
  [
    (...given: Parameters<typeof idle>) => Object.assign(idle(...given), { runUntil: fails }),
    /runUntil returned a promise/,
  ],
])('the controller %s is refused', async (controller, reason) => {
  expect(await reasonOf({ controller })).toMatch(reason);
});
