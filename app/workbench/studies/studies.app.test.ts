import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { withValues } from '../../../sim-core/scenario/edit.ts';
import { COIL_FILES, coilCurrent } from '../../../sim-core/studies/testing/coil.ts';
import { dyno08 } from '../../testing/cli.ts';
import { DRIVE_SCENARIO, userProject } from '../../testing/project.ts';
import { userOf } from '../../testing/user.ts';
import { ROUTES, type Route } from '../../testing/workbench.ts';

interface Trace {
  name: string;
  x: number[];
  y: number[];
  z: number[][];
}

const tracesOf = (page: Page, label: string): Promise<Trace[]> =>
  page.getByRole('img', { name: label }).evaluate((plot) => (plot as unknown as { data: Trace[] }).data);

async function studying(route: Route, name: string, files: Record<string, string>) {
  const { folder } = userProject(files);
  const user = await userOf({ route, scenario: `${folder}/${name}` });
  await user.runEnded();
  await user.showTab('Studies');
  const panel = user.page.getByRole('tabpanel', { name: 'Studies' });
  const press = (label: string) => panel.getByRole('button', { name: label, exact: true }).click();
  const fill = (label: string, text: string) => panel.getByLabel(label, { exact: true }).fill(text);
  return { ...user, folder, panel, press, fill, status: () => panel.locator('.study-status').innerText() };
}

describe.each(ROUTES)('%s', (route) => {
  test('a sweep maps its closed form, equals the command line, and its rows open, save and apply', async () => {
    const user = await studying(route, 'coil.yaml', COIL_FILES);
    const { page, panel, press, fill } = user;
    const axes = ['supply.voltage=6, 12 V', 'motor.resistance=1..3 ohm in 3'];
    await fill('Path 1', 'supply.voltge');
    await fill('Values 1', '6, 12 V');
    await press('Start');
    expect(await panel.getByRole('alert').innerText()).toMatch(/^supply.voltge: .*Did you mean "voltage"/);
    await fill('Path 1', 'supply.voltage');
    await press('Add a value');
    await fill('Path 2', 'motor.resistance');
    await fill('Values 2', '1..3 ohm in 3');
    await press('Start');
    await expect.poll(user.status).toBe('6 runs, 1 failed');

    const [map, failed] = await tracesOf(page, 'Results of the sweep');
    expect(map.z).toEqual(
      [6, 12].map((volts) => [1, 2, 3].map((ohms) => expect.closeTo(coilCurrent(volts, ohms), 1))),
    );
    expect([failed.x, failed.y]).toEqual([[0], [1]]);

    const rowsOf = (csv: string) => csv.split('\n').map((line) => line.replace(/,[^,]*$/, ''));
    const printed = dyno08(
      ['sweep', 'coil.yaml', ...axes.flatMap((axis) => ['--vary', axis]), '--csv', '-'],
      { cwd: user.folder },
    );
    expect(rowsOf(String(await user.exported(() => press('Export the rows as CSV'))))).toEqual(
      rowsOf(printed.stdout),
    );

    // The top left cell.
    await panel.locator('.nsewdrag').click({ position: { x: 20, y: 20 }, force: true });
    await expect
      .poll(() => panel.getByLabel('Selected run').innerText())
      .toMatch(/Row 4 .*12 V.*1 Ω\s+current < 6 A: measured 7\.5/);
    expect(String(await user.exported(() => press('Save as a scenario')))).toMatch(
      /^# Two windings[^]*motor: \{ resistance: 1 ohm/,
    );
    await press('Open in scope');
    await expect.poll(() => user.measure('current')).toBeCloseTo(coilCurrent(12, 1), 1);
    expect(await user.editorText()).toContain('resistance: 2 ohm');

    await user.showTab('Studies');
    await press('Table');
    await press('Select row 3');
    await press('Apply these values');
    await expect.poll(() => user.measure('current')).toBeCloseTo(coilCurrent(6, 3), 1);
    expect(await user.editorText()).toMatch(/resistance: 3 ohm[^]*voltage: 6 V/);
  });

  test('a sweep can name other files, and keeps its rows when it is cancelled', async () => {
    const section =
      'sweep:\n  vary: { gates: [reversed.csv, gates.csv], supply.voltage: random 1..10 V }\n  samples: 9000\n';
    const reversed = 'time [s],ah,al,bh,bl,ch,cl\n0,0,1,1,0,0,0\n';
    const files = { ...COIL_FILES, 'coil.yaml': COIL_FILES['coil.yaml'] + section, 'reversed.csv': reversed };
    const { page, panel, press, status } = await studying(route, 'coil.yaml', files);
    await press('Start');
    await expect.poll(status).toMatch(/^[\d,]{2,} of 18,000 runs/);
    await press('Cancel');
    const stopped = await status();
    expect(stopped).toMatch(/cancelled$/);
    await panel.getByLabel('Across').selectOption({ label: 'supply.voltage' });
    const [{ x, y }] = await tracesOf(page, 'Results of the sweep');
    expect(x).toHaveLength(parseInt(stopped.replace(',', '')));
    expect(y).toEqual(x.map((volts) => expect.closeTo(-coilCurrent(volts, 2), 1)));
    await expect.poll(() => page.workers().filter((worker) => worker.url().includes('study')).length).toBe(0);
  });

  test('tuning finds the value that gives a speed, and applies it', async () => {
    const more = {
      'measure.miss': 'steadyError(speed, 1700 rpm)',
      tune: '{ vary: { fw.setpoint: 1000..3000 }, minimise: miss, runs: 36 }',
    };
    const user = await studying(route, 'drive.yaml', { 'drive.yaml': withValues(DRIVE_SCENARIO, more) });
    await user.press('Tune');
    await user.press('Start');
    const source = await user.panel.getByLabel('For the C source').innerText({ timeout: 150_000 });
    const setpoint = Number(/^setpoint = (\d+);$/.exec(source)?.[1]);
    expect(Math.abs(setpoint - 1700)).toBeLessThan(40);
    const [, held, selected] = await tracesOf(user.page, 'Values tried');
    expect([held.x.length, selected.x, selected.y]).toEqual([36, [setpoint], [Math.min(...held.y)]]);

    await user.press('Apply these values');
    await expect.poll(() => user.measure('miss')).toBeCloseTo(selected.y[0], 1);
    expect(await user.editorText()).toContain(`setpoint: ${setpoint}`);

    // The values were applied before the editor was first shown.
    await user.page.getByLabel('Scenario text').press('ControlOrMeta+z');
    await expect.poll(user.editorText).not.toContain(`setpoint: ${setpoint}`);
    expect(await user.editorText()).toContain('minimise: miss');
  });
});
