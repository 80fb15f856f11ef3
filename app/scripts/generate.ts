import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cHeader } from '../../sim-core/mcu/mr32/index.ts';
import { referencePage } from '../../sim-core/scenario/reference.ts';
import { packageRoot } from '../node/package-root.ts';

// The committed files that are made from tables in the source. Tests fail while they are out of date.
await writeFile(join(packageRoot, 'docs/scenario.md'), referencePage());
await writeFile(join(packageRoot, 'scenarios/firmware/include/mr32.h'), cHeader());
