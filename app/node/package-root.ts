import { fileURLToPath } from 'node:url';

/** This file and the bundles that contain it both lie two folders below the package's root. */
export const packageRoot = fileURLToPath(new URL('../..', import.meta.url));
