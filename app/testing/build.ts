import { cp, realpath } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { packageRoot } from '../node/package-root.ts';

async function buildPrivately(root: string): Promise<string> {
  const { buildApp } = await import('../scripts/build-app.ts');
  for (const name of ['scenarios', 'package.json', 'LICENSE']) {
    const [from, to] = [join(packageRoot, name), join(root, name)];
    if ((await realpath(to).catch(() => to)) !== from) await cp(from, to, { recursive: true });
  }
  await buildApp(join(root, 'dist'));
  return root;
}

let built: Promise<string> | undefined;

/** The package under test: the checkout, or a fresh build in the folder that DYNO08_TEST_BUILD names. */
export function appRoot(): Promise<string> {
  const folder = process.env.DYNO08_TEST_BUILD;
  return (built ??= folder ? buildPrivately(resolve(folder)) : Promise.resolve(packageRoot));
}
