import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../node/package-root.ts';
import { dyno08, scratchFolder } from '../testing/cli.ts';

it('follows the tutorial, from an image to a report for CI', { timeout: 300_000 }, () => {
  const page = readFileSync(join(packageRoot, 'docs/tutorial.md'), 'utf8');
  const image = /`node_modules\/dyno08\/(\S+\.elf)`/.exec(page)![1];
  const cwd = scratchFolder({ 'build/drive.elf': readFileSync(join(packageRoot, image)) });
  let printed = '';
  for (const [, language, text] of page.matchAll(/^```(\w+)\n([^]*?)\n```$/gm)) {
    if (language === 'yaml') appendFileSync(join(cwd, /^# (\w+\.yaml)/.exec(text)![1]), `${text}\n`);
    for (const line of language === 'sh' ? text.split('\n') : []) {
      const [, command, wanted = '0'] = /^npx dyno08 (.*?)(?: # exits with status (\d))?$/.exec(line)!;
      const args = command.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ''));
      const { status, stdout, stderr } = dyno08(args, { cwd });
      expect(status, `${line}\n${stdout}${stderr}`).toBe(Number(wanted));
      printed += stdout;
    }
  }
  const [, speed, current] = /no-load speed of (\d+ rpm) and a stall\scurrent of (\d+ A)/.exec(page)!;
  expect(printed).toMatch(new RegExp(`no-load speed +${speed}[^]*stall current +${current}`));
  expect(readFileSync(join(cwd, 'results.xml'), 'utf8')).toContain(
    '<testsuites name="dyno08" tests="6" failures="0" errors="0">',
  );
});
