import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../../sim-core/scenario/load-scenario.ts';
import { writeSRecords } from '../../../sim-core/firmware/srecord.ts';
import { nodeFiles } from '../../node/files.ts';
import { userProject } from '../../testing/project.ts';
import { userOf } from '../../testing/user.ts';
import { ROUTES, type WorkbenchOptions } from '../../testing/workbench.ts';

async function debugging(options: WorkbenchOptions) {
  const user = await userOf(options);
  const { page } = user;
  await user.runEnded();
  await user.showTab('Debugger');
  const whereabouts = page.locator('.whereabouts');
  /** Presses a key, and waits until the run stands somewhere new. */
  async function go(key: string): Promise<string> {
    const before = await whereabouts.innerText();
    await page.keyboard.press(key);
    await expect
      .poll(() => whereabouts.innerText())
      .toSatisfy((now: string) => now !== before && now !== 'Running');
    return whereabouts.innerText();
  }
  return {
    ...user,
    go,
    currentLine: () => page.locator('.cm-line.current').innerText(),
    register: (name: string) => page.locator('.debugger').getByLabel(name, { exact: true }).innerText(),
    async toReset() {
      await page.getByRole('button', { name: 'To reset' }).click();
      await expect.poll(() => whereabouts.locator('.when').innerText()).toMatch(/^0\.0+ ms/);
    },
    async addBreakpoint(kind: string, text: string) {
      await page.getByLabel('Kind of breakpoint').selectOption({ label: kind });
      await page.getByLabel('New breakpoint').fill(text);
      await page.keyboard.press('Enter');
    },
  };
}

describe.each(ROUTES)('in %s', (route) => {
  test('a click in the margin stops at that line, and steps follow the source', async () => {
    const { page, go, toReset, currentLine, register } = await debugging({ route, scenario: 'speed-step' });
    const source = readFileSync(`${nodeFiles.library}/firmware/hall-drive/drive.c`, 'utf8').split('\n');
    const line = source.findIndex((text) => text.includes('tachometer_update();')) + 1;
    await toReset();
    await page.getByLabel('Function').selectOption({ label: 'control_speed' });
    // The margin renumbers its elements while it scrolls, so the line must stand still first.
    await page.locator('.debugger .cm-line', { hasText: 'tachometer_update();' }).hover();
    await page.locator('.debugger .cm-lineNumbers').getByText(String(line), { exact: true }).click();

    expect(await go('F8')).toContain(`Stopped at drive.c:${line}`);
    await expect.poll(currentLine).toBe(source[line - 1]);
    const instruction = await page.locator('.instruction.current').innerText();
    expect(instruction).toContain('JSR tachometer_update');
    expect(await register('PC')).toBe(`$${instruction.slice(0, 4)}`);

    await page.locator('.cm-line', { hasText: 'target = setpoint' }).hover({ position: { x: 175, y: 8 } });
    await expect.poll(() => page.locator('.value-tip').innerText()).toMatch(/^fw\.setpoint = 1200/);

    expect(await go('F5')).toContain('tachometer_update, tachometer.c');
    expect(await go('F7')).toContain(`drive.c:${line + 1}`);
    await go('F6');
    await expect.poll(currentLine).toBe(source[line + 1]);

    await page.getByRole('button', { name: 'Memory' }).click();
    await page.getByLabel('Address or variable').fill('setpoint');
    await page.keyboard.press('Enter');
    await expect
      .poll(() => page.locator('.memory td[title$=" setpoint"]').allInnerTexts())
      .toEqual(['04', 'B0']);
  });

  test('it stops on a condition, a trip and a write, and the result is the same', async () => {
    const user = await debugging({ route, scenario: 'phase-short' });
    const { page, go, toReset, addBreakpoint, measure } = user;
    await expect.poll(() => measure('surge')).toBeGreaterThan(8);
    const verdict = () => page.getByRole('tabpanel', { name: 'Checks' }).innerText();
    const undisturbed = await verdict();
    const highBits = () => page.locator('.peripheral-registers .bit.high').allInnerTexts();

    await toReset();
    await addBreakpoint('When', 'ibus > 7.5 A');
    await page.getByLabel('Stop on a trip').check();
    expect(await go('F8')).toMatch(/Stopped when ibus > 7.5 A[^]*\n30[01]\.\d+ ms/);
    expect(await highBits()).toContain('PWMEN');
    expect(await highBits()).not.toContain('FFLAG2');
    expect(await go('F8')).toContain('FAULT2');
    expect(await highBits()).toContain('FFLAG2');
    await addBreakpoint('Write', 'fault_code');
    expect(await go('F8')).toMatch(/on a write to fault_code[^]*protection\.c/);

    await page.keyboard.press('F8');
    await user.runEnded();
    await expect.poll(verdict).toBe(undisturbed);
  });
});

test('an image without symbols is debugged by its instructions', async () => {
  const { firmware } = await loadScenario(`${nodeFiles.library}/speed-step.yaml`, nodeFiles);
  const { folder } = userProject({ 'bare.s19': writeSRecords(firmware!.segments) });
  const { page, go, toReset, addBreakpoint, register } = await debugging({
    route: 'chromium',
    scenario: `${folder}/bare.s19`,
  });
  await toReset();
  await addBreakpoint('Write', 'PMOD');
  expect(await go('F8')).toContain('on a write to PMOD');
  const [here, next] = await page
    .locator('.instruction.current, .instruction.current + .instruction')
    .allInnerTexts();
  expect(await register('PC')).toBe(`$${here.slice(0, 4)}`);
  await go('F6');
  expect(await register('PC')).toBe(`$${next.slice(0, 4)}`);
});

test('a controller without a debug port runs, and the debugger says that it has nothing to show', async () => {
  const { page } = await debugging({ route: 'electron', scenario: 'avr-over-current' });
  await expect
    .poll(() => page.getByRole('tabpanel', { name: 'Debugger' }).innerText())
    .toContain('MR32 and MR16');
});
