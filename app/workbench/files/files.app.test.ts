import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../../sim-core/scenario/load-scenario.ts';
import { runScenario } from '../../../sim-core/session/session.ts';
import { userFolder, UserStore } from '../../host/user-store.ts';
import { nodeFiles } from '../../node/files.ts';
import { DRIVE_SCENARIO, exampleImage, userProject } from '../../testing/project.ts';
import { userOf } from '../../testing/user.ts';
import { answerDialogs, homeEnv, inMain, ROUTES } from '../../testing/workbench.ts';

/** Within 50 rpm. */
const about = (rpm: number) => expect.closeTo(rpm, -2);
const read = (path: string) => readFileSync(path, 'utf8');

describe.each(ROUTES)('in %s', (route) => {
  test('the first screen opens examples, picked files and recent files', async () => {
    const { scenario, image } = userProject();
    const { page, title, pick, measure, runEnded } = await userOf({ route });
    await page.getByRole('button', { name: 'speed-step' }).click();
    await runEnded();
    expect(await title.innerText()).toMatch(/Speed step under load\s+example/);

    await page.keyboard.press('Control+Shift+E');
    await pick(scenario, image);
    await expect.poll(() => measure('settled')).toEqual(about(1500));

    await page.keyboard.press('Control+Shift+E');
    await page.getByLabel('Recent files').getByRole('button', { name: 'drive.yaml' }).click();
    await expect.poll(() => title.innerText()).toContain('My drive');
  });

  test('a dropped image runs on the default board, with a motor to pick', async () => {
    const { folder } = userProject({ 'DRIVE.ELF': exampleImage('hall-drive') });
    const { page, drop, measure } = await userOf({ route });
    await drop(`${folder}/DRIVE.ELF`);
    await expect.poll(() => measure('finalSpeed')).toEqual(about(2000));

    const picker = page.getByLabel('Motor', { exact: true }).and(page.locator('select'));
    const [other] = await picker.selectOption({ index: 0 });
    const text = `{ version: 1, duration: 300 ms, firmware: DRIVE.ELF, motor: ${other}, supply: { voltage: 12 V } }`;
    const { finalSpeed } = await runScenario(await loadScenario(`${folder}/a.yaml`, nodeFiles, { text }));
    expect(finalSpeed).not.toEqual(about(2000));
    await expect.poll(() => measure('finalSpeed')).toEqual(about(finalSpeed));
  });

  test('the editor completes, marks a mistake in place, and saves with every comment', async () => {
    const { scenario } = userProject();
    const { page, title, typeAfter, measure } = await userOf({
      route,
      scenario,
      set: { 'supply.voltage': '15 V' },
    });
    await expect.poll(() => measure('link')).toBe(15);
    await title.getByTitle('Run without these values').click();
    await expect.poll(() => measure('link')).toBe(12);

    await typeAfter('motor:', '\nevents: [{ at: 1 ms, set: { fw.setp');
    await page.getByRole('option', { name: 'fw.setpoint' }).click();
    await page.keyboard.type('2 V');
    await expect.poll(() => page.locator('.cm-lintRange-error').allInnerTexts()).toEqual(['2 V']);
    expect(await page.getByLabel('Problems').innerText()).toMatch(/^Line 9/);

    for (let i = 0; i < 2; i++) await page.keyboard.press('Backspace');
    await page.keyboard.type('200');
    await page.keyboard.press('Control+S');
    await expect.poll(() => measure('settled')).toEqual(about(2200));
    expect(read(scenario)).toBe(
      DRIVE_SCENARIO.replace('supply:', 'events: [{ at: 1 ms, set: { fw.setpoint: 2200}}]\nsupply:'),
    );
    expect(await title.innerText()).toBe('My drive');
  });

  test('a change from outside is taken while there are no edits, and never overwritten silently', async () => {
    const { scenario } = userProject({ 'drive.yaml': DRIVE_SCENARIO.replace('12 V', '12') });
    const { page, typeAfter, measure, answer, notice } = await userOf({ route, scenario });
    await expect.poll(() => page.getByLabel('Problems').innerText()).toMatch(/^Line 9[^]*unit/);
    writeFileSync(scenario, DRIVE_SCENARIO.replace('12 V', '14 V'));
    await expect.poll(() => measure('link')).toBe(14);

    await typeAfter('name:', ' # mine');
    const theirs = `${DRIVE_SCENARIO}# theirs\n`;
    writeFileSync(scenario, theirs);
    await notice('you have unsaved changes').waitFor();
    await page.keyboard.press('Control+S');
    await answer('Cancel');
    expect(read(scenario)).toBe(theirs);
    await page.keyboard.press('Control+S');
    await answer('Overwrite');
    await expect.poll(() => read(scenario)).toContain('My drive # mine');
  });

  test('a rebuild runs again over the held run, and a half-written image is waited out', async () => {
    const { scenario, image } = userProject({ 'drive.yaml': DRIVE_SCENARIO.replace(/ {2}set: .*\n/, '') });
    const { page, measure, notice } = await userOf({ route, scenario });
    await expect.poll(() => measure('settled')).toEqual(about(2000));

    // The initial values of setpoint and kp, 2000 and 40.
    const rebuilt = exampleImage('hall-drive');
    rebuilt.writeUInt16BE(1300, rebuilt.indexOf('07d00028', 0, 'hex'));
    writeFileSync(image, rebuilt.subarray(0, 300));
    await notice('drive.elf has changed, but cannot run').waitFor();
    expect(await measure('settled')).toEqual(about(2000));

    writeFileSync(image, rebuilt);
    await expect.poll(() => measure('settled')).toEqual(about(1300));
    expect(await notice('cannot run').count()).toBe(0);
    expect(await page.getByTitle(/^Hold/).getAttribute('aria-pressed')).toBe('true');
  });

  test('unsaved work prompts on closing, and survives a crash', async () => {
    const { scenario, home } = userProject();
    const store = new UserStore(userFolder(homeEnv(home)));
    const first = await userOf({ route, scenario, home });
    await first.typeAfter('name:', ' # not saved');
    if (first.electron) {
      await inMain(first.electron, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
      await first.answer('Cancel');
    } else {
      const leaving = () => dispatchEvent(new Event('beforeunload', { cancelable: true }));
      expect(await first.page.evaluate(leaving)).toBe(false);
    }
    await expect.poll(async () => (await store.drafts())[0]?.text).toContain('# not saved');
    await first.close();
    expect(read(scenario)).toBe(DRIVE_SCENARIO);

    const { page, editorText, answer } = await userOf({ route, home });
    await page.getByLabel('Unsaved changes').getByRole('button', { name: 'drive.yaml' }).click();
    expect(await editorText()).toContain('My drive # not saved');
    await page.keyboard.press('Control+Shift+E');
    await answer('Save');
    await page.getByLabel('Recent files').waitFor();
    expect(read(scenario)).toContain('My drive # not saved');
    expect(await store.drafts()).toEqual([]);
  });

  test('what was done by hand is saved as a scenario that replays it, wherever that is kept', async () => {
    const text = DRIVE_SCENARIO.replace('250 ms', '2 s').replace('mean(speed, 220 ms)', 'integral(ibus)');
    const { scenario, folder } = userProject({ 'drive.yaml': text });
    const { page, measure, exported, editorText, runEnded } = await userOf({ route, scenario });
    await runEnded();
    await page.getByLabel('Pace').selectOption({ label: '1000× slower' });
    await page.getByTitle(/^Restart \(|^Restart$/).click();
    await page.getByLabel('fw.setpoint', { exact: true }).fill('2600');
    await page.keyboard.press('Enter');
    await page.getByLabel('Pace').selectOption({ label: 'Flat out' });
    await runEnded();
    await expect.poll(() => measure('settled')).not.toBeNaN();
    const shown = await measure('settled');

    const saved = await exported(async () => {
      await page.keyboard.press('Control+K');
      await page.keyboard.type('Save this run');
      await page.keyboard.press('Enter');
    });
    expect(String(saved)).toMatch(/# Bench notes[^]*fw\.setpoint: .?2600/);
    const place = route === 'electron' ? `${folder}/../elsewhere/run.yaml` : '/anywhere/run.yaml';
    const replayed = await runScenario(await loadScenario(place, nodeFiles, { text: String(saved) }));
    expect(replayed.finalSpeed).toEqual(about(2600));
    expect(replayed.measures[0].value!.toExponential(3).split('e')[0]).toBe(
      shown.toExponential(3).split('e')[0],
    );

    await editorText();
    await page.getByRole('button', { name: 'Add 1 hand-made event' }).click();
    await expect.poll(editorText).toMatch(/fw\.setpoint: .?2600/);
  });
});

test('the native menu holds the commands, and Save turns an example into a file of your own', async () => {
  const { folder } = userProject();
  const { page, electron, title, runEnded } = await userOf({ route: 'electron', scenario: 'speed-step' });
  await runEnded();
  const menus = () =>
    inMain(electron!, ({ Menu }) => Menu.getApplicationMenu()?.items.map(({ label }) => label));
  await expect
    .poll(menus)
    .toEqual(expect.arrayContaining(['&File', 'Edit', '&Run', '&Scope', '&Debug', '&View']));

  await answerDialogs(electron!, `${folder}/mine`);
  await inMain(
    electron!,
    ({ Menu }) => void Menu.getApplicationMenu()!.getMenuItemById('file.save')!.click(),
  );
  await expect.poll(() => page.title()).toBe('mine.yaml – Dyno08');
  expect(await title.innerText()).not.toContain('example');
  expect((await runScenario(await loadScenario(`${folder}/mine.yaml`, nodeFiles))).passed).toBe(true);
});
