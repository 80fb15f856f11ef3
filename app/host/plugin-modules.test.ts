import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../testing/cli.ts';
import { readPlugins } from './plugin-modules.ts';

test('what a plugin imports is served with it, once, and nothing else is', async () => {
  const folder = scratchFolder({
    'my parts/mine.mjs': `import { a } from './lib/a b.js'; import { FLOATING } from 'dyno08';
      export { b } from "../b.mjs";
      // import './secret.js';
      export const later = () => import('./lib/a b.js'), never = () => import('node:fs');
      export default [a(), FLOATING, "import './secret.js'"];`,
    'my parts/lib/a b.js': "import { b } from '../../b.mjs'; export const a = () => `µ${b}`;",
    'b.mjs': "import './my parts/lib/a b.js'; export const b = 7;",
    'my parts/secret.js': '',
  });
  const modules = await readPlugins([join(folder, 'my parts/mine.mjs')]);
  expect(modules.size).toBe(4);
  const served = scratchFolder({
    'package.json': '{"type":"module"}',
    'plugins.js': 'export const FLOATING = 2;',
  });
  for (const [name, code] of modules) writeFileSync(join(served, name), code);
  const load = (name: string) => import(pathToFileURL(join(served, name)).href);
  const plugin = await load((await load('plugin-list.js')).default[0].url);
  expect(plugin).toMatchObject({ default: ['µ7', 2, "import './secret.js'"], b: 7 });
  expect((await plugin.later()).a()).toBe('µ7');
});

test.skipIf(process.platform === 'win32')('imports count from where a link leads', async () => {
  const folder = scratchFolder({ 'real/mine.js': "export { default } from './a.js';", 'real/a.js': '' });
  symlinkSync(join(folder, 'real/mine.js'), join(folder, 'link.js'));
  expect((await readPlugins([join(folder, 'link.js')])).size).toBe(3);
});

test('a plugin is read and not run', async () => {
  const folder = scratchFolder({ 'mine.js': 'throw new Error("ran"); export default {};' });
  await expect(readPlugins([join(folder, 'mine.js')])).resolves.toBeDefined();
});

test.each([
  ["\nimport { readFileSync } from 'node:fs';", /mine\.js:2:31: .*without Node.*"node:fs"/],
  ["import './helper.js';", /helper\.js:1:19: .*without Node.*"path"/],
  ["import 'avr8js';", /mine\.js:1:9: .*not "avr8js".*esbuild/],
  ["import 'https://example.invalid/a.js';", /not "https:/],
  ["import table from './table.json' with { type: 'json' };", /not ".\/table.json"/],
  ["import './gone.js';", /mine\.js:1:9: There is no file ".\/gone.js"/],
  ['module.exports = { loads: {} };', /mine\.js: .*CommonJS/],
  ['export default {', /mine\.js:1:\d+: This is not valid JavaScript/],
])('`%s` is refused with its place and cause', async (code, cause) => {
  const folder = scratchFolder({
    'mine.js': code,
    'helper.js': "import path from 'path';",
    'table.json': '1',
  });
  await expect(readPlugins([join(folder, 'mine.js')])).rejects.toThrow(cause);
});
