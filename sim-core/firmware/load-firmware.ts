import { atPlace, InputError } from '../base/input-error.ts';
import { AVR_DATA } from './elf/elf-file.ts';
import type { Declaration, Firmware, Variable } from './firmware.ts';
import { hex } from './hex-record.ts';
import { readImage, readSymbolFile, type FirmwareFile } from './read-file.ts';
import { firstDifference, hashSegments, joinImages } from './segments.ts';
import { mergeSymbols } from './symbols/symbols.ts';
import { namedVariables, locate } from './variable-names.ts';
import { isRegister } from './variables.ts';

const NAMES_IN_WARNING = 4;

function assumptionWarning(firmware: Firmware, file: string): string[] {
  const names = namedVariables(firmware)
    .filter(
      ({ address, type }) =>
        type?.kind === 'scalar' && type.assumed === 'type' && !isRegister(firmware, address),
    )
    .map(({ name }) => name);
  if (names.length === 0) return [];
  const more = names.length > NAMES_IN_WARNING ? ` and ${names.length - NAMES_IN_WARNING} more` : '';
  return [
    `${file}: The symbols give no type for ${names.slice(0, NAMES_IN_WARNING).join(', ')}${more}. ` +
      'These are taken as unsigned integers of the size that the linker left for them. ' +
      'Declare others under firmware.variables, or give symbols with types: an ELF with DWARF, or a .cdb.',
  ];
}

/** Joins the images, and gathers their symbols, those of the symbol files and the declared variables. */
export function loadFirmware(
  images: readonly FirmwareFile[],
  symbolFiles: readonly FirmwareFile[] = [],
  declared: readonly Declaration[] = [],
): Firmware {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const loaded = images.map((image) => readImage(image, warn));
  const processors = loaded.map(({ symbols }) => symbols.processor);
  const first = processors.findIndex(Boolean);
  const other = processors.findIndex((processor) => processor && processor !== processors[first]);
  if (other >= 0) {
    const cause = `This image was built for ${processors[other]}, and ${images[first].file} for ${processors[first]}.`;
    throw new InputError(cause, { file: images[other].file });
  }
  const segments = joinImages(loaded.map(({ chunks }) => chunks));

  const described = symbolFiles.map((source) => readSymbolFile(source, segments, warn));
  for (const [index, { chunks }] of described.entries()) {
    const address = firstDifference(chunks, segments);
    if (address === undefined) continue;
    const cause = `Its code differs from the image's at $${hex(address, 4)}`;
    warn(`${symbolFiles[index].file}: ${cause}, so its symbols may be those of another build.`);
  }
  const { byteOrder, ...symbols } = mergeSymbols([...described, ...loaded].map((file) => file.symbols));

  const firmware: Firmware = {
    files: [...images, ...symbolFiles].map(({ file }) => file),
    hash: hashSegments(segments),
    segments,
    byteOrder: byteOrder ?? (declared.some(({ address = 0 }) => address >= AVR_DATA) ? 'little' : 'big'),
    ...symbols,
    warnings,
  };
  for (const declaration of declared)
    atPlace(declaration.place, () => declareVariable(firmware, declaration));
  warnings.push(...assumptionWarning(firmware, firmware.files[firmware.files.length - 1]));
  return firmware;
}

/** Adds the variable, in place of a symbol of that name. */
function declareVariable(firmware: Firmware, declaration: Declaration): void {
  const { name, scale, unit } = declaration;
  if (scale === 0) throw new InputError(`The scale of "${name}" must not be zero.`);
  const symbol = declaration.address === undefined ? locate(firmware, name) : undefined;
  const address = declaration.address ?? symbol?.address ?? 0;
  const type = declaration.type ?? symbol?.type;
  if (!type) throw new InputError(`"${name}" needs a type, since no symbol gives one.`);
  if (
    symbol?.type &&
    !(symbol.type.kind === 'scalar' && symbol.type.assumed === 'type') &&
    type.size > symbol.type.size
  ) {
    throw new InputError(
      `"${name}" has a size of ${symbol.type.size} in the firmware, and this type needs ${type.size} bytes.`,
    );
  }
  const replaced = (other: Variable): boolean =>
    other.name === name && (!other.scope || other.address === address);
  firmware.variables = [
    { name, address, type, scale, unit },
    ...firmware.variables.filter((other) => !replaced(other)),
  ];
}
