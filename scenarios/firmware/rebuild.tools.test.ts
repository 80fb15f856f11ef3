import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadFirmware } from '../../sim-core/firmware/load-firmware.ts';

const shipped = import.meta.dirname;
const isImage = (name: string) => /\.(elf|s19|hex)$/.test(name);
const folders = readdirSync(shipped).filter((folder) => existsSync(join(shipped, folder, 'Makefile')));
const imagesIn = (folder: string) => readdirSync(join(shipped, folder)).filter(isImage);

let rebuilt: string;

beforeAll(() => {
  rebuilt = mkdtempSync(join(tmpdir(), 'dyno08-firmware-'));
  cpSync(shipped, rebuilt, { recursive: true, filter: (path) => !isImage(path) });
  execFileSync('make', ['-s', '-C', rebuilt]);
});

afterAll(() => rmSync(rebuilt, { recursive: true }));

describe.each(folders)('%s', (folder) => {
  it('has the FLASH contents and the source lines that its sources give', () => {
    expect(imagesIn(folder)).not.toEqual([]);
    for (const file of imagesIn(folder)) {
      const [committed, fresh] = [shipped, rebuilt].map((root) =>
        loadFirmware([{ file, bytes: readFileSync(join(root, folder, file)) }]),
      );
      expect(committed.hash).toBe(fresh.hash);
      expect(committed.lines).toEqual(fresh.lines);
      expect(committed.warnings).toEqual([]);
    }
  });

  it('holds no path of the machine that built it', () => {
    for (const file of imagesIn(folder)) {
      const contents = readFileSync(join(shipped, folder, file), 'latin1');
      expect(contents.match(/(?<![\w./])\/[a-z]{3,}\/[\w./-]+/g)).toBeNull();
    }
  });
});
