import { InputError } from '../base/input-error.ts';
import type { FileSource } from '../base/text/file-source.ts';
import { pathBeside, stemOf } from '../base/text/paths.ts';
import { type FirmwareFile, readImage, readSymbols } from './read-file.ts';
import { firstDifference, joinImages } from './segments.ts';

/** Those with types go first. */
const ENDINGS = ['cdb', 'abs', 'elf', 'map'];

/** The names that a build's other files may have. CodeWarrior's S-records of Project.abs are Project.abs.s19. */
export function buildNames(image: string): string[] {
  const stem = stemOf(image);
  return [...new Set([stem, stem.replace(/\.(abs|elf)$/i, '')])];
}

/** The best symbol file of the image's name that can be read, and why any better one was left out. */
export async function symbolsBeside(
  image: FirmwareFile,
  files: FileSource,
): Promise<{ file?: string; warnings: string[] }> {
  const present = await files.list(pathBeside(image.file, '.'));
  const candidates = ENDINGS.flatMap((ending) => buildNames(image.file).map((name) => `${name}.${ending}`))
    .flatMap((wanted) => present.filter((name) => name.toLowerCase() === wanted.toLowerCase()))
    .map((name) => pathBeside(image.file, name))
    .filter((file) => file !== image.file);
  const warnings: string[] = [];
  const ignore = (): void => undefined;
  for (const file of candidates) {
    try {
      const segments = joinImages([readImage(image, ignore).chunks]);
      const { chunks } = readSymbols({ file, bytes: await files.read(file) }, segments, ignore);
      if (firstDifference(chunks, segments) === undefined) return { file, warnings };
      // A map beside it is as likely to be of that build, and cannot be checked.
      warnings.push(`${file}: Its code differs from the image's, so no symbols are taken.`);
      break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`${error.message} It is left out.`);
    }
  }
  return { warnings };
}
