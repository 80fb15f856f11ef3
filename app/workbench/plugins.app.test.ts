import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packageRoot } from '../node/package-root.ts';
import { dyno08, scratchFolder } from '../testing/cli.ts';
import { userOf } from '../testing/user.ts';
import { ROUTES } from '../testing/workbench.ts';
import { jumpsOf, scopeOf } from './testing/scope-driver.ts';

const spring = join(packageRoot, 'docs/examples/spring');

const CHOPPER = {
  'chopper.mjs': `import { functionController } from 'dyno08';
    import { DUTY } from './parts/duty.mjs';
    const chopper = functionController({ period: 1e-4, control: () => ({ ah: DUTY, bl: 1 }) });
    export default { controllers: { chopper, forgetful: (...given) => ({ pins: chopper(...given).pins, time: 0, runUntil() {} }) } };`,
  'parts/duty.mjs': 'export const DUTY = 0.3;',
  'any.s19': 'S10480009DDE\n',
  'chopper.yaml': `version: 1
duration: 200 ms
firmware: any.s19
board: { mcu: chopper, pins: { ah: ah, bl: bl } }
motor: maxon-ec45-flat-30w
load: { speed: 0 rpm }
measure: { share: mean(ah) }
`,
};

describe.each(ROUTES)('in %s', (route) => {
  test("a plugin's load runs, is rewound and judged again, and is swept as on the command line", async () => {
    const user = await userOf({
      route,
      scenario: `${spring}.yaml`,
      plugins: [`${spring}.js`],
      set: { measure: '{ turn: first(speed < 0 rpm) }' },
    });
    const { page } = user;
    const scope = scopeOf(page);
    await user.runEnded();
    // A quarter of a swing at 100 rad/s, in ms.
    await expect.poll(() => user.measure('turn')).toBeCloseTo(15.71, 2);
    await page.keyboard.press('b');
    await scope.enter('Go back to', '10 ms');
    await scope.state('paused');
    await scope.press('Run');
    await user.runEnded();
    await expect.poll(() => user.measure('turn')).toBeCloseTo(15.71, 2);

    await user.showTab('Studies');
    const [path, values] = ['load.model.parameters.newtonMetresPerRadian', '0.1, 0.4'];
    await page.getByLabel('Path 1', { exact: true }).fill(path);
    await page.getByLabel('Values 1', { exact: true }).fill(values);
    await scope.press('Start');
    await expect.poll(() => page.locator('.study-status').innerText()).toBe('2 runs, 1 failed');
    const csv = String(await user.exported(() => scope.press('Export the rows as CSV')));
    expect(csv).toMatch(/0\.0157\d[^]*0\.00785\d/);
    const options = [
      '--plugin',
      `${spring}.js`,
      '--set',
      'measure={ turn: first(speed < 0 rpm) }',
      '--vary',
      `${path}=${values}`,
    ];
    const rowsOf = (text: string) => text.split('\n').map((line) => line.replace(/,[^,]*$/, ''));
    expect(rowsOf(csv)).toEqual(rowsOf(dyno08(['sweep', `${spring}.yaml`, ...options, '--csv', '-']).stdout));
  });

  test("a plugin's controller runs with its imports, and a zoom simulates its edges again", async () => {
    const folder = scratchFolder(CHOPPER);
    const user = await userOf({
      route,
      scenario: join(folder, 'chopper.yaml'),
      plugins: [join(folder, 'chopper.mjs')],
    });
    const scope = scopeOf(user.page);
    await user.runEnded();
    await scope.toggle('pin.ah');
    await scope.enter('Width of the window', '200 us');
    await scope.drawnAt(200e-6);
    const [from, to] = await scope.window();
    // The pulse is centred in its period.
    const rises = async () =>
      jumpsOf(await scope.curve('pin.ah'), 1)
        .filter((time) => time > from && time < to)
        .map((time) => time % 1e-4);
    await expect.poll(rises).toEqual([35e-6, 35e-6].map((time) => expect.closeTo(time, 9)));
    await expect.poll(() => user.measure('share')).toBeCloseTo(0.3, 3);
  });

  test('a scenario cannot load the code that lies beside it', async () => {
    const { page } = await userOf({ route, scenario: `${spring}.yaml` });
    await page
      .getByText(/No plugin provides the load model "spring".*--plugin/)
      .first()
      .waitFor();
  });

  test('a plugin that needs Node is told what the workbench lacks', async () => {
    const folder = scratchFolder({ 'mine.mjs': 'export default { loads: process.env.LOADS };' });
    const { page } = await userOf({ route, scenario: 'load-step', plugins: [join(folder, 'mine.mjs')] });
    await page
      .getByText(/did not load: process is not defined.*neither Node nor a network/)
      .first()
      .waitFor();
  });

  test('a controller that cannot be saved is refused', async () => {
    const folder = scratchFolder(CHOPPER);
    const set = { 'board.mcu': 'forgetful' };
    const { page } = await userOf({
      route,
      scenario: join(folder, 'chopper.yaml'),
      set,
      plugins: [join(folder, 'chopper.mjs')],
    });
    await page
      .getByText(/needs the methods `save` and `restore`/)
      .first()
      .waitFor();
  });
});
