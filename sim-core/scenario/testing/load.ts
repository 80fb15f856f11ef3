import { readFileSync } from 'node:fs';
import { InputError } from '../../base/input-error.ts';
import type { FileSource } from '../../base/text/file-source.ts';
import { type LoadOptions, loadScenario } from '../load-scenario.ts';

export type Files = Record<string, string | Uint8Array>;

export const MOTOR =
  'resistance: 1.2 ohm\ninductance: 0.56 mH\nkt: 25.5 mN*m/A\npolePairs: 8\ninertia: 92.5 g*cm^2\n';
export const GATES = 'time [s],ah,al,bh,bl,ch,cl\n0,0,0,0,0,0,0\n0.001,1,0,0,1,0,0\n';
/** `bra *` at $8000, and the reset vector. */
export const IMAGE = 'S105800020FE5C\nS105FFFE80007D\nS9030000FC\n';
/** Four lines: what a test adds begins on line 5. */
export const HEAD = 'version: 1\nduration: 10 ms\nfirmware: idle.s19\nmotor: small\n';

function memoryFiles(own: Files = {}): FileSource {
  const files: Files = {
    '/lib/motors/small.yaml': MOTOR,
    '/lib/boards/default.yaml': readFileSync(
      new URL('../../../scenarios/boards/default.yaml', import.meta.url),
    ),
    'idle.s19': IMAGE,
    'gates.csv': GATES,
    ...own,
  };
  return {
    library: '/lib',
    async read(file) {
      if (!Object.hasOwn(files, file)) throw new InputError('There is no such file.', { file });
      const content = files[file];
      return typeof content === 'string' ? new TextEncoder().encode(content) : content;
    },
    list: async (folder) =>
      Object.keys(files)
        .filter((file) => file.startsWith(`${folder}/`))
        .map((file) => file.slice(folder.length + 1)),
  };
}

export function load(text: string | Uint8Array, files: Files = {}, options?: LoadOptions) {
  return loadScenario('test.yaml', memoryFiles({ 'test.yaml': text, ...files }), options);
}

/** The message of the InputError that loading ends in. */
export async function refusal(...args: Parameters<typeof load>): Promise<string> {
  const outcome: unknown = await load(...args).catch((error: unknown) => error);
  if (outcome instanceof InputError) return outcome.message;
  throw outcome instanceof Error ? outcome : new Error('The scenario was accepted.');
}

/** A scenario without what depends on its layout. */
export async function meaning(...args: Parameters<typeof load>) {
  return { ...(await load(...args)), places: {}, inputs: [], warnings: [] };
}

export const rpm = (value: number) => (value * Math.PI) / 30;
