import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { userFolder } from '../host/user-store.ts';
import { scratchFolder } from '../testing/cli.ts';
import { userOf } from '../testing/user.ts';
import { homeEnv, ROUTES } from '../testing/workbench.ts';
import { filesIn, FIXTURES, PROJECT, readText, unpackProject } from './fixture.ts';

const CASES = readdirSync(FIXTURES).flatMap((version) => ROUTES.map((route) => [version, route] as const));

test.each(CASES)('the workbench is as release %s left it, in %s', async (version, route) => {
  const [project, home] = [scratchFolder().replaceAll('\\', '/'), scratchFolder()];
  const settings = join(FIXTURES, version, 'settings');
  unpackProject(join(FIXTURES, version), project);
  const moved = (name: string) => readText(settings, name).replaceAll(`"${PROJECT}/`, `"${project}/`);
  for (const name of filesIn(settings)) {
    const path = join(userFolder(homeEnv(home)), name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, moved(name));
  }
  const preferences = JSON.parse(moved('preferences.json'));
  const draft = JSON.parse(moved(filesIn(settings).find((name) => name.startsWith('drafts/'))!));

  const { page, editorText } = await userOf({ route, home, scenario: draft.path });
  expect(await page.locator('html').getAttribute('data-theme')).toBe(preferences.theme);
  for (const area of ['main', 'right'])
    await page.locator(`[data-panel="${preferences[`layout.${area}`]}"]`).waitFor();
  await expect.poll(editorText).toContain(draft.text.split('\n').slice(0, 8).join('\n'));
});
