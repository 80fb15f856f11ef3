import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { answerDialogs, openWorkbench, type Workbench, type WorkbenchOptions } from './workbench.ts';

/** What a user does with files and the editor. It ends with the test, which fails if the page had an error. */
export async function userOf(options: WorkbenchOptions) {
  const workbench = await openWorkbench(options);
  onTestFinished(async () => {
    await workbench.close();
    expect(workbench.errors).toEqual([]);
  });
  const { page } = workbench;
  const showTab = (name: string) => page.getByRole('tab', { name }).click();
  const editor = page.getByLabel('Scenario text');
  return {
    ...workbench,
    showTab,
    title: page.locator('.document-title'),
    answer: (label: string) => page.getByRole('dialog').getByRole('button', { name: label }).click(),
    notice: (hasText: string) => page.locator('.notice', { hasText }),
    runEnded: () => page.locator('.clock[data-state=finished]').waitFor(),
    pick: (...paths: string[]) => pick(workbench, paths),
    drop: (...paths: string[]) => drop(page, paths),

    /** A measure of the run on screen, in the unit that is shown. NaN until there is one. */
    async measure(name: string): Promise<number> {
      await showTab('Checks');
      return parseFloat(await page.locator('.figures > div', { hasText: name }).locator('dd').innerText());
    },
    async editorText(): Promise<string> {
      await showTab('Scenario');
      await editor.waitFor();
      return (await editor.locator('.cm-line').allTextContents()).join('\n');
    },
    /** Types at the end of the line that holds `hasText`. */
    async typeAfter(hasText: string, typed: string): Promise<void> {
      await showTab('Scenario');
      await editor.locator('.cm-line', { hasText }).click();
      await page.keyboard.press('End');
      await page.keyboard.type(typed);
    },
  };
}

/** The native dialog takes one file; a browser needs its inputs too. */
async function pick({ page, electron }: Workbench, paths: string[]): Promise<void> {
  if (electron) await answerDialogs(electron, paths[0]);
  const chooser = electron ? undefined : page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open a scenario or firmware' }).click();
  await (await chooser)?.setFiles(paths);
}

/** A real drag from outside the page, which a synthetic event cannot stand for. */
async function drop(page: Page, files: string[]): Promise<void> {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 400, data });
  }
}
