import { describe, expect, it } from 'vitest';
import { InputError } from '../base/input-error.ts';
import { uniform } from '../base/random.ts';
import { loadFirmware } from './load-firmware.ts';
import type { FirmwareFile } from './read-file.ts';
import { describeAddress } from './source-lines.ts';
import { CODEWARRIOR_MAP, codeWarriorImage } from './testing/codewarrior.ts';
import { fixture, textFile } from './testing/samples.ts';
import { findScalar, listScalars, readScalar, scalarWrite } from './variables.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 400);
const AWKWARD = [0, 1, 0x7f, 0x80, 0xff, ...Buffer.from('\n$:(){}[]9F,')];

function mutate({ file, bytes }: FirmwareFile, seed: number): FirmwareFile {
  let draws = 0;
  const below = (limit: number) => Math.floor(uniform(seed, 0, draws++) * limit);
  let data = Buffer.from(bytes);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const [at, other, length] = [below(data.length), below(data.length), 1 + below(40)];
    const kind = below(12);
    if (kind < 4) data[at] = below(256);
    else if (kind < 7) data[at] = AWKWARD[below(AWKWARD.length)];
    else if (kind === 7) data.subarray(at, at + 4).fill(0xff);
    else if (kind === 8) data.copy(data, at, other, other + length);
    else if (kind === 9) data[at] ^= 1 << below(8);
    else if (kind === 10) data = Buffer.concat([data.subarray(0, at), data.subarray(other)]);
    else data = data.subarray(0, at);
  }
  return { file, bytes: data };
}

/** Most changes to a record break its checksum, and would never reach the rest of its reader. */
function withChecksums({ file, bytes }: FirmwareFile): FirmwareFile {
  const mend = (_: string, lead: string, digits: string) => {
    const total = Buffer.from(digits, 'hex').reduce((sum, byte) => sum + byte, lead === ':' ? 0 : 1);
    return lead + digits + Buffer.of(-total).toString('hex');
  };
  const text = Buffer.from(bytes).toString('latin1');
  return { file, bytes: Buffer.from(text.replace(/^(:|S\d)(\w+)\w\w$/gm, mend), 'latin1') };
}

/** Whether the files load. Anything thrown but an InputError fails the test. */
function loads(images: FirmwareFile[], symbols: FirmwareFile[]): boolean {
  try {
    const firmware = loadFirmware(images, symbols);
    describeAddress(firmware, 0x8030);
    for (const scalar of listScalars(firmware)) {
      scalarWrite(scalar, readScalar(scalar, { peek: () => 0x41 }));
      findScalar(firmware, scalar.name);
    }
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const seeds = Array.from({ length: ROUNDS }, (_, seed) => seed);

describe('seeded mutations give a result or an InputError', () => {
  it.each([
    ...['sdcc.s19', 'sdcc.ihx', 'sdcc.elf', 'avr-dwarf4.elf'].map(fixture),
    fixture('x86-dwarf5.elf'),
    codeWarriorImage(),
  ])('of the image $file', (image) => {
    const outcomes = seeds.map((seed) => loads([withChecksums(mutate(image, seed))], []));
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });

  it.each([fixture('sdcc.cdb'), fixture('sdcc.map'), textFile('Project.map', CODEWARRIOR_MAP)])(
    'of the symbols $file, which never stop the run',
    (symbols) => {
      const image = fixture('sdcc.s19');
      expect(seeds.filter((seed) => !loads([image], [mutate(symbols, seed)]))).toEqual([]);
    },
  );
});

describe('types made to explode', () => {
  const load = (records: string[]) => {
    const cdb = ['M:m', ...records, 'S:G$v$0_0$0({2}STs0:S),F,0,0', 'L:G$v$0_0$0:100'].join('\n');
    return loadFirmware([fixture('sdcc.s19')], [textFile('m.cdb', cdb)]);
  };
  const member = (name: string, type: string) => `({0}S:S$${name}$0_0$0({2}${type}:S),Z,0,0)`;

  it('ends a struct that holds itself', () => {
    const firmware = load([`T:Fm$s0[${member('self', 'STs0')}${member('n', 'SI')}]`]);
    expect(listScalars(firmware).map(({ name }) => name)).toEqual(['v.n']);
  });

  it('lists only some of the billion members of nested unions', () => {
    const level = (depth: number) => (depth === 30 ? 'SI' : `STs${depth}`);
    const firmware = load(
      Array.from(
        { length: 30 },
        (_, i) => `T:Fm$s${i}[${member('a', level(i + 1))}${member('b', level(i + 1))}]`,
      ),
    );
    expect(listScalars(firmware).length).toBeLessThan(20_000);
    expect(findScalar(firmware, `v${'.b'.repeat(30)}`).address).toBe(0x100);
  });
});
