import type { KernelExports, KernelImports } from '../kernel-interface.ts';
import type * as imports from './host.ts';
import type * as exports from './index.ts';

// For the type checker alone: nothing imports this file.

type Fits<Given extends Wanted, Wanted> = Given;
export type Checked = [Fits<typeof exports, KernelExports>, Fits<KernelImports, typeof imports>];
