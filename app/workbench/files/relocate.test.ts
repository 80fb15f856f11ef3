import { expect, test } from 'vitest';
import { relocated } from './relocate.ts';

const FROM = '/home/me/drive/tests/a.yaml';
const INPUTS = [
  '/home/me/drive/build/drive.elf',
  '/home/me/drive/tests/my motor.yaml',
  '/lib/boards/default.yaml',
];
const TEXT = `# ../build/drive.elf is the image
firmware: { file: ..\\build\\drive.elf }   # stays
motor:
  extends: my motor.yaml
board: default
`;

test('in the same folder nothing changes', () => {
  expect(relocated(TEXT, INPUTS, FROM, '/home/me/drive/tests/b.yaml')).toBe(TEXT);
});

test('nearby, paths stay relative, and nothing else is touched', () => {
  expect(relocated(TEXT, INPUTS, FROM, '/home/me/drive/b.yaml')).toBe(
    TEXT.replace('..\\build\\drive.elf', 'build/drive.elf').replace('my motor.yaml', '"tests/my motor.yaml"'),
  );
});

test.each([['/tmp/b.yaml'], ['D:/b.yaml'], [undefined]])('for %s they become absolute', (to) => {
  expect(relocated(TEXT, INPUTS, FROM, to)).toContain('{ file: /home/me/drive/build/drive.elf }');
});
