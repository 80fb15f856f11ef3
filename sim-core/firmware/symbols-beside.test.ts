import { describe, expect, it } from 'vitest';
import { symbolsBeside } from './symbols-beside.ts';
import { CODEWARRIOR_MAP, codeWarriorImage } from './testing/codewarrior.ts';
import { fixture } from './testing/samples.ts';

/** The bytes of the made-up CodeWarrior image. */
const RECORDS = Buffer.from('S10B80009D9D20FC480020F8BE\nS105FFFE800677\nS9030000FC\n');
const ABS = codeWarriorImage().bytes;
const MAP = Buffer.from(CODEWARRIOR_MAP);
const BINARY = Uint8Array.of(5, 0x73, 0x70, 0x65, 0x65, 0x64, 0, 0x60, 1, 2);

const beside = (image: string, others: Record<string, Uint8Array>, bytes: Uint8Array = RECORDS) =>
  symbolsBeside(
    { file: `bin/${image}`, bytes },
    { library: '', list: async () => Object.keys(others), read: async (file) => others[file.slice(4)] },
  );

describe('the symbols beside an image', () => {
  it.each([
    ['Project.abs.s19', { 'Project.map': MAP, 'Project.abs': ABS }, 'Project.abs'],
    ['Project.abs.s19', { 'Project.map': MAP }, 'Project.map'],
    ['project.sx', { 'PROJECT.ABS': ABS, 'other.map': MAP }, 'PROJECT.ABS'],
    ['v1.2.s19', { 'v1.map': MAP, 'v1.2.map': MAP }, 'v1.2.map'],
  ])('%s finds its own', async (image, others, found) => {
    expect(await beside(image, others)).toEqual({ file: `bin/${found}`, warnings: [] });
  });

  it.each([
    [BINARY, /^bin\/a.map: This looks like a P&E map.*left out/],
    [Buffer.from('Archive member included'), /^bin\/a.map: No symbols were found.*left out/],
  ])('leave out a map that cannot be read', async (map, cause) => {
    expect(await beside('a.s19', { 'a.map': map })).toEqual({ warnings: [expect.stringMatching(cause)] });
  });

  it('leave out another build', async () => {
    expect(await beside('a.s19', { 'a.abs': ABS, 'a.map': MAP }, fixture('sdcc.s19').bytes)).toEqual({
      warnings: [expect.stringContaining('Its code differs')],
    });
  });
});
