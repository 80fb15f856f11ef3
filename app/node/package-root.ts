import { fileURLToPath } from 'node:url';
import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { normalizePath } from '../../sim-core/base/text/paths.ts';

/** This file and the bundles that contain it both lie two folders below the package's root. */
export const packageRoot = fileURLToPath(new URL('../..', import.meta.url));

const SCHEMA = 'dist/scenario.schema.json';
const INSTALLED = `node_modules/dyno08/${SCHEMA}`;

/** The JSON Schema's path from `folder`, as it is for everyone who has the project: installed in it, or in a clone. */
export function schemaLocation(folder: string): string | undefined {
  for (let project = folder; ; project = dirname(project)) {
    const schema = join(project, relative(project, packageRoot) === '' ? SCHEMA : INSTALLED);
    if (existsSync(schema)) return normalizePath(relative(folder, schema)).replace(/^(?!\.)/, './');
    if (dirname(project) === project) return undefined;
  }
}
