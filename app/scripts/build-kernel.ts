import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageRoot } from '../node/package-root.ts';

const PLANT = join(packageRoot, 'plant-models');
const BINARY = join(PLANT, 'solver', 'kernel-binary.js');
/** Of 64 KiB. Only those that are written take up memory. */
const PAGES = 1024;

const modified = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isCurrent(): boolean {
  const sources = readdirSync(PLANT, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(PLANT, name));
  return [...sources, fileURLToPath(import.meta.url)].every((source) => modified(source) < modified(BINARY));
}

/** AssemblyScript adds an ending of its own to each import, and knows no imports of types. */
const asAssemblyScript = (source: string): string =>
  source.replace(/^(import|export) (type )?(\{[^}]*\}|\*) from '(.*)\.ts';/gm, (_, verb, __, names, path) =>
    [verb, names.replaceAll('type ', ''), 'from', `'${path}';`].join(' '),
  );

async function compile(): Promise<Uint8Array> {
  const { main } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  const options = `-O3 --debug --runtime stub --enable simd --noAssert --uncheckedBehavior always --use abort=
    --initialMemory ${PAGES} --maximumMemory ${PAGES} --outFile kernel.wasm`;
  const { error, stderr } = await main(['kernel/index.ts', ...options.split(/\s+/)], {
    readFile: (name) =>
      modified(join(PLANT, name)) ? asAssemblyScript(readFileSync(join(PLANT, name), 'utf8')) : null,
    writeFile: (_name, bytes) => void (binary = bytes as Uint8Array),
  });
  if (error) throw new Error(`The plant's kernel does not compile:\n${stderr.toString()}`);
  return binary;
}

/** V8 does not inline within WebAssembly, and AssemblyScript's own limits leave most of the wave arithmetic as calls. */
async function inline(binary: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.SignExt |
      binaryen.Features.MutableGlobals,
  );
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  // Names stay, for profiles.
  binaryen.setDebugInfo(true);
  binaryen.setFlexibleInlineMaxSize(Number(process.env.INL ?? 120));
  binaryen.setAlwaysInlineMaxSize(Number(process.env.INL ?? 120));
  binaryen.setAllowInliningFunctionsWithLoops(true);
  // Nothing lies in the first kilobyte, so an offset can go into the load or store itself.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  module.optimize();
  return module.emitBinary();
}

/** Compiles plant-models/kernel into a module that the plant imports, unless that is up to date. */
export async function buildKernel(): Promise<void> {
  if (isCurrent()) return;
  const base64 = Buffer.from(await inline(await compile())).toString('base64');
  writeFileSync(
    BINARY,
    `// Built from ../kernel by npm run build.\nexport const KERNEL_BINARY = '${base64}';\n`,
  );
}
