import { expect, test } from 'vitest';
import { DRIVE_SCENARIO, userProject } from '../testing/project.ts';
import { userOf } from '../testing/user.ts';
import { scopeOf, valuesOf } from './testing/scope-driver.ts';

const route = 'chromium';

test('a failure in the worker shows a message, and the next run repeats what was done by hand', async () => {
  const { page, runEnded, notice, errors } = await userOf({ route, scenario: 'load-step' });
  const scope = scopeOf(page);
  await runEnded();
  await page.keyboard.press('b');
  await scope.enter('Go back to', '50 ms');
  await scope.state('paused');
  await scope.enter('fw.setpoint', '1000');
  await page.getByText('1 change by hand').waitFor();
  await page.workers()[0].evaluate('void setTimeout(() => { throw new Error("out of luck") })');
  await scope.state('failed');
  expect(await notice('The simulation stopped').innerText()).toContain('out of luck');
  errors.length = 0;

  await scope.press('Run again');
  await runEnded();
  await expect
    .poll(async () => Math.max(...valuesOf(await scope.curve('speed'), 0.28)) / 1000)
    .toBeCloseTo(1, 1);
});

test('the pointer zooms, pans and goes back, and the keyboard does the same', async () => {
  const { page, runEnded } = await userOf({ route, scenario: 'load-step' });
  const scope = scopeOf(page);
  await runEnded();
  await scope.drawnAt(0.3);
  const track = (await page.locator('.time-bar .track').boundingBox())!;
  const moveTo = (share: number) => page.mouse.move(track.x + share * track.width, 300);
  const window = async () => (await scope.window()).map((time) => Math.round(time * 1000));

  await moveTo(0.2);
  await page.mouse.down();
  await moveTo(0.6);
  await page.mouse.up();
  await expect.poll(window).toEqual([60, 180]);
  await moveTo(0.5);
  await page.mouse.wheel(0, -200);
  await expect.poll(window).toEqual([90, 150]);
  await page.keyboard.press('f');
  await expect.poll(window).toEqual([0, 300]);
  await page.keyboard.press('Backspace');
  await expect.poll(window).toEqual([90, 150]);
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('+');
  await expect.poll(window).toEqual([117, 147]);

  // A cursor goes from edge to edge, and the bridge shows what conducts there.
  await scope.enter('Width of the window', '200 us');
  await scope.drawnAt(2e-4);
  await page.mouse.move(0, 0);
  await scope.press('Cursors');
  await page.getByRole('slider', { name: 'Cursor A' }).focus();
  const conducting = () => page.locator('.bridge svg').getAttribute('aria-label');
  const states = new Set<string | null>();
  for (let edge = 0; edge < 2; edge++) {
    await page.keyboard.press('PageDown');
    const time = await page.getByLabel('Time of cursor A').inputValue();
    await expect
      .poll(async () => parseFloat((await page.locator('.bridge h3 span').textContent())!))
      .toBeCloseTo(parseFloat(time), 3);
    states.add(await conducting());
  }
  expect(states.size).toBe(2);

  await page.keyboard.press('Control+k');
  await page.keyboard.type('light and dark');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.locator('html').getAttribute('data-theme')).toBe('dark');
});

test('the knob and a switch reach their pins', async () => {
  const { page, runEnded } = await userOf({ route, scenario: 'load-step' });
  const scope = scopeOf(page);
  await runEnded();
  await page.getByRole('slider', { name: 'pin.ATD0' }).fill('4');
  await page.getByRole('switch', { name: 'pin.IRQ' }).click();
  await scope.toggle('pin.ATD0', 'pin.IRQ');
  await expect.poll(async () => [...new Set((await scope.curve('pin.ATD0')).y)]).toEqual([4]);
  await expect.poll(async () => Math.max(...(await scope.curve('pin.IRQ')).y) % 1).toBeLessThan(0.2);
});

test('the terminal talks to the firmware, and the profile counts its interrupts', async () => {
  const { page, runEnded, showTab } = await userOf({ route, scenario: 'serial-console' });
  const scope = scopeOf(page);
  await runEnded();
  await showTab('Profile');
  const count = Number(await page.getByRole('row', { name: /^PWM/ }).locator('td').nth(1).innerText());
  // 16 kHz for the 500 ms, less the start-up.
  expect(count).toBeGreaterThan(7800);
  expect(count).toBeLessThanOrEqual(8000);

  await showTab('Scope');
  await showTab('Terminal');
  await scope.enter('Send to the firmware', 'speed 800');
  await expect.poll(async () => Math.min(...(await scope.curve('speed')).y) / 800).toBeCloseTo(1, 1);
  await scope.enter('Send to the firmware', 'status');
  await expect.poll(() => page.getByRole('log').innerText()).toMatch(/speed (79|80)\d/);
});

test('diagnostics say why the motor stands still', async () => {
  const { page, runEnded, showTab } = await userOf({ route, scenario: 'phase-short' });
  await runEnded();
  await showTab('Diagnostics');
  // The firmware's fault handler keeps the outputs off with this bit.
  expect(await page.getByLabel('Why the motor stands still').innerText()).toMatch(/DISX/);
});

test('a wide settling band and an aliased export each get their note', async () => {
  const text = `${DRIVE_SCENARIO.replace('{ signals: [ia, speed] }', '{ every: 62.5 us, signals: [ibus] }')}  settling: settlingTime(speed, 1500 rpm, 10 %, 200 ms)\n`;
  const { page, runEnded, showTab, exported, notice } = await userOf({
    route,
    scenario: userProject({ 'drive.yaml': text }).scenario,
  });
  await runEnded();
  const band = 'has a band of 150 rpm';
  await page.getByRole('list', { name: 'Events' }).getByText(band).waitFor();
  await exported(() => scopeOf(page).press('CSV'));
  expect(await notice('in step with the PWM of 16 kHz').innerText()).toContain('record.mode');
  await showTab('Checks');
  expect(await page.getByLabel('Notes').innerText()).toContain(band);
  await showTab('Diagnostics');
  expect(await page.getByLabel('During the run').innerText()).toContain(band);
});

test("a scenario's text stays text in the scope, in plotly's labels and in the lists", async () => {
  const markup = '<b>x</b>';
  const text = DRIVE_SCENARIO.replace('  set:', `  variables: { setpoint: { unit: "${markup}" } }\n  set:`);
  const events = `events: [{ at: 1 ms, fault: supply-loss, for: 1 us, name: "${markup}" }]\n`;
  const { page, runEnded, showTab } = await userOf({
    route,
    scenario: userProject({ 'drive.yaml': text + events }).scenario,
  });
  const scope = scopeOf(page);
  await runEnded();
  expect(await page.getByRole('list', { name: 'Events' }).innerText()).toContain(markup);
  await scope.toggle('fw.setpoint');
  await expect.poll(() => page.locator('.legend .unit').allTextContents()).toContain(markup);
  await showTab('Spectrum');
  await page.getByLabel('Signal', { exact: true }).selectOption('fw.setpoint');
  await expect.poll(() => page.locator('.ytitle').textContent()).toBe(`fw.setpoint, peak [${markup}]`);
});
