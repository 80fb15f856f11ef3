import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { packageRoot } from '../node/package-root.ts';
import { scratchFolder } from '../testing/cli.ts';
import { breaksBetween, compile } from './declarations.ts';
import { FIXTURES } from './fixture.ts';

test.each(readdirSync(FIXTURES))('a program written against release %s still compiles', (version) => {
  const [released, user] = ['library.d.ts', 'program.ts'].map((name) => join(FIXTURES, version, name));
  const program = compile([released, user]);
  expect(breaksBetween(program, released, join(packageRoot, 'app/library/index.ts'))).toEqual([]);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(user));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});

const RELEASED = `
  export interface Options { pace?: number; mode: 'a' | 'b'; drain(rows: number): void; list: string[] }
  export interface Result { kind: 'trip' | 'reset'; time: number; code?: string; counts: Record<string, number> }
  export declare function run(options: Options, seed?: number): Promise<Result[]>;
  export declare class Failure { constructor(reason: string) }`;

const CHANGES: [from: string, to: string, breaks?: string][] = [
  ['pace?: number', 'pace?: number | string; more?: true'],
  ["'a' | 'b'", 'string'],
  ["'trip'", "'trip' | 'note'"],
  ['time: number', 'time: number; more: number'],
  ['rows: number', 'rows: number, more: number'],
  ['seed?: number', 'seed?: number, more?: number'],
  ['pace?: number;', '', 'run(options).pace is gone'],
  ['pace?:', 'pace:', 'run(options).pace can no longer be undefined'],
  ['pace?: number', 'pace?: 1 | 2', 'run(options).pace can no longer be number'],
  ['mode:', 'more: 1; mode:', 'run(options).more is now required'],
  ['rows: number', '', 'run(options).drain(rows) is gone'],
  ['string[]', 'Set<string>', 'run(options).list is no longer string[]'],
  ["'trip' | ", '', 'run()[][].kind can no longer be "trip"'],
  ['code?: string;', '', 'run()[][].code is gone'],
  ['time:', 'time?:', 'run()[][].time can now be undefined'],
  ['time:', 'readonly time:', 'run()[][].time is now read-only'],
  ['string, number>', 'string, bigint>', 'run()[][].counts.* can no longer be number'],
  ['reason: string', 'reason: string, more: 1', 'Failure(more) is now required'],
  ['export declare function run', 'export declare function start', 'run is gone'],
];

test('the comparison lets an addition pass, and names a removal or a narrowing', () => {
  const changed = CHANGES.map(([from, to], i) => [`${i}.ts`, RELEASED.replace(from, to)]);
  const folder = scratchFolder({ 'released.ts': RELEASED, ...Object.fromEntries(changed) });
  const [released, ...files] = ['released.ts', ...changed.map(([name]) => name)].map((name) =>
    join(folder, name),
  );
  const program = ts.createProgram([released, ...files], {
    strict: true,
    lib: ['lib.es2015.d.ts'],
    types: [],
  });
  expect(files.map((file) => breaksBetween(program, released, file)[0])).toEqual(
    CHANGES.map(([, , breaks]) => breaks),
  );
});
