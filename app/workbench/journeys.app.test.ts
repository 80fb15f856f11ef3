import { describe, expect, test } from 'vitest';
import { FAULT_KINDS } from '../../sim-core/scenario/fault-kinds.ts';
import { userOf } from '../testing/user.ts';
import { ROUTES, type Route } from '../testing/workbench.ts';
import { jumpsOf, scopeOf, valuesOf } from './testing/scope-driver.ts';

// The example holds 2000 rpm with 8 pole pairs, 16 kHz PWM and 12 V. Its load steps to 40 mN·m at 150 ms, and
// it ends at 300 ms. The motor has 25.5 mN·m/A, and 3.7 mN·m of friction.
const TORQUE = 0.0437;
const CURRENT = TORQUE / 0.0255;
const PWM_PERIOD = 62.5e-6;

async function atEndOfExample(route: Route) {
  const user = await userOf({ route, scenario: 'load-step' });
  const scope = scopeOf(user.page);
  await user.runEnded();
  await scope.drawnAt(0.3);
  const extreme = (pick: typeof Math.min) => async (name: string, from?: number, to?: number) =>
    pick(...valuesOf(await scope.curve(name), from, to));
  return { ...user, scope, lowest: extreme(Math.min), highest: extreme(Math.max) };
}

describe.each(ROUTES)('in %s', (route) => {
  test('tune: rewind, lower a gain, compare with the held run, and change the setpoint live', async () => {
    const { page, scope, lowest, highest, measure, showTab, runEnded } = await atEndOfExample(route);
    await expect.poll(() => lowest('speed', 0.28)).toBeGreaterThan(1980);
    expect(await highest('speed', 0.28)).toBeLessThan(2020);
    const bottom = await lowest('speed', 0.15);
    await expect.poll(() => measure('dip')).toBeCloseTo(2000 - bottom, 0);

    await page.keyboard.press('b');
    await scope.enter('Go back to', '140 ms');
    await scope.state('paused');
    await expect.poll(scope.time).toBeCloseTo(0.14, 5);
    await scope.enter('fw.kp', '5');
    await scope.enter('fw.ki', '5');
    await scope.press('Run');
    await runEnded();
    await expect.poll(() => lowest('speed (held)', 0.15)).toBeCloseTo(bottom, 2);
    await expect.poll(() => lowest('speed', 0.15)).toBeLessThan(bottom - 100);
    await expect
      .poll(async () => (await measure('dip')) + (await lowest('speed', 0.15)))
      .toBeCloseTo(2000, 0);
    expect(await page.getByRole('img', { name: 'Failed' }).count()).toBeGreaterThan(0);

    // The gains go into the scenario's text, and hold from the start of the next run.
    await scope.press('Keep values');
    await expect.poll(() => highest('speed', 0, 0.05)).toBeLessThan(1500);
    await runEnded();
    await showTab('Scenario');
    expect(await page.getByLabel('Scenario text').innerText()).toMatch(/kp: 5, ki: 5/);
    await showTab('Scope');

    await scope.enter('fw.setpoint', '1200');
    await scope.state('running');
    await expect.poll(async () => Math.abs((await highest('speed')) - 1200)).toBeLessThan(12);
    await scope.enter('supply.voltage', '10');
    await scope.enter('load.friction', '20');
    await scope.toggle('vbus');
    await expect.poll(() => highest('vbus')).toBeCloseTo(10, 0);
    await expect
      .poll(async () => (await lowest('torque')) < 0.0237 && (await highest('torque')) < 0.04)
      .toBe(true);
  });

  test('inject: one click shorts two phases, and the trip is there to the bus cycle', async () => {
    const { page, scope, highest } = await atEndOfExample(route);
    await scope.press('Short A–B');
    await scope.state('paused');
    // The comparator's level is 8 A. The short then adds 12 V / 10 µH for three bus cycles at most.
    await expect.poll(() => highest('ibus', 0.3)).toBeGreaterThan(8);
    expect(await highest('ibus', 0.3)).toBeLessThan(8 + 1.2e6 * 375e-9);
    expect(await page.locator('.events b').allTextContents()).toEqual([
      'Set',
      'Fault',
      'Comparator',
      'Trip',
      'Handler',
    ]);
    expect(await page.locator('.marker[data-kind=trip]').count()).toBe(1);

    await page.locator('.events [data-kind=trip] button').click();
    await scope.enter('Width of the window', '2 us');
    await scope.drawnAt(2e-6);
    const [raised] = jumpsOf(await scope.curve('pin.FAULT2'), 1);
    const gates = await Promise.all(['ah', 'al', 'bh', 'bl'].map(scope.curve));
    const turnedOff = gates.flatMap((gate) => jumpsOf(gate, -1));
    expect(turnedOff).toHaveLength(2);
    for (const time of turnedOff) {
      expect(time - raised).toBeGreaterThanOrEqual(250e-9);
      expect(time - raised).toBeLessThanOrEqual(375e-9);
    }
    await expect.poll(() => page.getByLabel('fw.fault_code', { exact: true }).inputValue()).toBe('2');
    await scope.press('Clear short');
    await page.locator('.events [data-kind=fault-cleared]').waitFor();
  });

  test('inject: the panel starts and clears every kind of fault', async () => {
    const { page, scope, showTab, lowest } = await atEndOfExample(route);
    await showTab('Faults');
    await page.getByLabel('Kind of fault').selectOption('supply-sag');
    await scope.enter('Voltage', '7');
    expect(await page.getByRole('alert').innerText()).toMatch(/without a unit/);
    await page.getByLabel('Voltage', { exact: true }).fill('7 V');
    await scope.enter('Lasts for', '20 ms');
    await scope.toggle('vbus');
    await expect.poll(() => lowest('vbus', 0.3)).toBeCloseTo(7, 0);
    await scope.state('paused');

    await showTab('Events');
    await page.getByLabel('Lasts for').fill('');
    const seen = (kind: string) => page.locator(`.events [data-kind=${kind}]`).count();
    for (const [index, kind] of Object.keys(FAULT_KINDS).entries()) {
      await page.getByLabel('Kind of fault').selectOption(kind);
      await scope.press('Inject');
      await page.getByText('when the run gets there').waitFor();
      await scope.press('Run one PWM period');
      await expect.poll(() => seen('fault'), { message: kind }).toBe(index + 2);
      // A pulse ends by itself.
      if (kind !== 'pin-pulse') {
        await scope.press('Clear');
        await page.getByText('when the run gets there').waitFor();
        await scope.press('Run one PWM period');
      }
      await expect.poll(() => seen('fault-cleared'), { message: kind }).toBe(index + 2);
    }
  });

  test('plot: zoom to the switching of a signal picked afterwards, measure it, and export it', async () => {
    const { page, scope, exported, lowest, highest } = await atEndOfExample(route);
    await scope.toggle('va');
    await scope.press('Trigger');
    await page.getByLabel('Trigger source').selectOption('hallA');
    await scope.enter('Width of the window', '0.6 ms');
    await scope.drawnAt(6e-4);
    const [from, to] = await scope.window();
    const [edge] = jumpsOf(await scope.curve('hallA'), 1);
    expect((edge - from) / (to - from)).toBeCloseTo(0.25, 5);
    // After that edge phase A is chopped: between the link and one diode drop below the negative rail.
    const rises = jumpsOf(await scope.curve('ah'), 1).slice(-2);
    expect(rises[1] - rises[0]).toBeCloseTo(PWM_PERIOD, 7);
    expect(await highest('va', rises[0], rises[1])).toBeCloseTo(11.9, 0);
    expect(await lowest('va', rises[0], rises[1])).toBeCloseTo(-0.8, 0);

    const [header, ...lines] = String(await exported(() => scope.press('CSV')))
      .trim()
      .split('\n');
    expect(header).toMatch(/^time \[s\],ia \[A\],ib \[A\],ic \[A\],ibus \[A\].*,va \[V\],ah,/);
    const rows = lines.map((line) => line.split(',').map(Number));
    expect(rows.length).toBeGreaterThan(1000);
    expect(Math.max(...rows.map(([, a, b, c]) => Math.abs(a + b + c)))).toBeLessThan(1e-4);
    expect(Math.max(...rows.map(([, a]) => a))).toBeCloseTo(await highest('ia'), 1);
    expect(String(await exported(() => scope.press('VCD')))).toContain(`#${Math.round(rises[0] * 1e12)}\n`);
    const picture = await exported(() => scope.press('PNG'));
    expect([picture.toString('latin1', 1, 4), picture.readUInt32BE(16) > 1000]).toEqual(['PNG', true]);
  });

  test('plot: cursors, spectrum and XY agree with the drive', async () => {
    const { page, scope, showTab } = await atEndOfExample(route);
    await page.keyboard.press('c');
    await scope.enter('Time of cursor A', '270 ms');
    await scope.enter('Time of cursor B', '300 ms');
    await expect.poll(() => page.getByLabel('Time between the cursors').innerText()).toBe('30 ms');
    const cell = async (signal: string, column: number) =>
      Number(
        await page
          .locator('.cursor-table tr', { has: page.getByTitle(signal, { exact: true }) })
          .locator('td')
          .nth(column)
          .innerText(),
      );
    await expect.poll(async () => (await cell('torque', 3)) / 1000 / TORQUE).toBeCloseTo(1, 1);
    // Six-step: each phase carries the current for two thirds of the time.
    expect((await cell('ia', 4)) / (CURRENT * Math.sqrt(2 / 3))).toBeCloseTo(1, 1);

    await showTab('Spectrum');
    await page.getByText('the tallest is').waitFor();
    const { x, y } = await scope.curve('ia');
    const tallest = y.indexOf(Math.max(...y));
    expect(x[tallest]).toBeCloseTo((2000 / 60) * 8, 3);
    expect(y[tallest] / ((CURRENT * 2 * Math.sqrt(3)) / Math.PI)).toBeCloseTo(1, 1);

    await showTab('XY');
    await page.getByText('Each point is the mean').waitFor();
    const vector = await scope.curve('This run');
    const lengths = vector.x.map((alpha, i) => Math.hypot(alpha, vector.y[i]));
    expect(
      lengths.reduce((sum, each) => sum + each) / lengths.length / ((2 * CURRENT) / Math.sqrt(3)),
    ).toBeCloseTo(1, 1);
    await scope.press('Torque against speed');
    await expect.poll(async () => Math.min(...(await scope.curve('This run')).x) / 2000).toBeCloseTo(1, 2);
  });
});
