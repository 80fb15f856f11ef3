import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MEMORY_SIZE } from '../../sim-core/mcu/mr32/cpu/layout.ts';
import { packageRoot } from '../node/package-root.ts';

interface Kernel {
  /** Holds all that the kernel imports. */
  folder: string;
  /** The folder, within that, of kernel/index.ts and of the module that is built. */
  entry: string;
  /** Of 64 KiB. Only those that are written take up memory. */
  pages: number;
  options: string[];
}

const KERNELS: Kernel[] = [
  { folder: 'plant-models', entry: 'solver', pages: 2048, options: ['--enable', 'simd'] },
  { folder: 'sim-core/mcu/mr32/cpu', entry: '.', pages: MEMORY_SIZE / 0x10000, options: ['--importMemory'] },
];

/** In Binaryen's units: about the number of operations. */
const LARGEST_INLINED = 120;

const modified = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function lastChange(folder: string): number {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const sources = names.filter((name) => name.endsWith('.ts')).map((name) => join(folder, name));
  return Math.max(...[...sources, fileURLToPath(import.meta.url)].map(modified));
}

/** AssemblyScript adds an ending of its own to each import, and knows no imports of types. Its `number` is f64. */
const asAssemblyScript = (source: string): string =>
  source
    .replace('type Int32 = number;', 'type Int32 = i32;')
    .replace(/^(import|export) (?:type )?(\{[^}]*\}|\*) from '(.*)\.ts';/gm, (_, verb, names, path) =>
      [verb, names.replaceAll('type ', ''), 'from', `'${path}';`].join(' '),
    );

async function compile(folder: string, { entry, pages, options }: Kernel): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  const common = `${entry}/kernel/index.ts --outFile kernel.wasm --debug --runtime stub --use abort= --noAssert
    --uncheckedBehavior always --initialMemory ${pages} --maximumMemory ${pages}`;
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await main([...common.split(/\s+/), ...options], {
    readFile: (name) =>
      modified(join(folder, name)) ? asAssemblyScript(readFileSync(join(folder, name), 'utf8')) : null,
    writeFile: (_name, bytes) => void (binary = bytes as Uint8Array),
  });
  if (error) throw new Error(`The kernel in ${folder} does not compile:\n${stderr.toString()}`);
  return binary;
}

/** V8 does not inline within WebAssembly, and AssemblyScript's own optimizer leaves most small functions as calls. */
async function optimize(binary: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  // Names stay, for profiles.
  binaryen.setDebugInfo(true);
  binaryen.setAlwaysInlineMaxSize(LARGEST_INLINED);
  binaryen.setFlexibleInlineMaxSize(LARGEST_INLINED);
  binaryen.setOneCallerInlineMaxSize(-1);
  // Nothing lies in the first kilobyte, so an offset can go into the load or store itself.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  module.optimize();
  return module.emitBinary();
}

/** Compiles each kernel that has changed into a module, kernel-binary.js, which the simulator imports. */
export async function buildKernels(): Promise<void> {
  for (const kernel of KERNELS) {
    const folder = join(packageRoot, kernel.folder);
    const output = join(folder, kernel.entry, 'kernel-binary.js');
    if (modified(output) > lastChange(folder)) continue;
    const bytes = await optimize(await compile(folder, kernel));
    writeFileSync(output, `export const KERNEL_BINARY = new Uint8Array([${bytes.join()}]);\n`);
  }
}
