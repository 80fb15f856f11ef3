import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadFirmware } from '../../sim-core/firmware/load-firmware.ts';
import { packageRoot } from '../node/package-root.ts';
import { dyno08 } from '../testing/cli.ts';
import { bench, GATES, RISE } from './testing/bench.ts';

const ONE_TIME_CONSTANT = 10 * (1 - Math.exp(-1));
const HALL_DRIVE = join(packageRoot, 'scenarios/firmware/hall-drive/hall-drive.elf');
const IDLE = 'S105800020FE5C\nS105FFFE80007D\nS9030000FC\n';

describe('dyno08 run', () => {
  it('summarises, and writes every kind of output from one run', () => {
    const { run, read } = bench();
    const { status, stdout, stderr } = run(
      'run',
      'rise.yaml',
      '--csv',
      'a.csv',
      '--vcd',
      'a.vcd',
      '--junit',
      'a.xml',
      '--report',
      'a.html',
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/rise +6.32\d* A[^]*pass +max\(ia\) < 10 A[^]*PASS {2}Current rise/);
    expect(stdout).toMatch(/Energy[^]*copper[^]*residual/);

    const [header, ...rows] = read('a.csv').trimEnd().split('\n');
    expect([header, rows.length]).toEqual(['time [s],ia [A],speed [rpm],ah', 501]);
    expect(rows[100].split(',').map(Number)).toEqual([0.001, expect.closeTo(ONE_TIME_CONSTANT, 2), 0, 1]);
    expect(read('a.vcd')).toMatch(/\$var wire 1 \S+ ah \$end[^]*#5000000000\n/);
    expect(read('a.xml')).toContain('<testcase name="max(ia) &lt; 10 A" classname="Current rise"');
    expect(read('a.html')).toMatch(/<polygon class="phase-a"[^]*inductance: 1.2 mH/);
  });

  it('exits with 1 and the measured value when an expectation fails', () => {
    const { status, stdout } = bench().run('run', 'rise.yaml', '--set', 'supply.voltage=24 V', '--json');
    const report = JSON.parse(stdout);
    expect([status, report.passed]).toEqual([1, false]);
    expect(report.runs).toMatchObject([
      {
        status: 'failed',
        measures: [{ name: 'rise', value: expect.closeTo(2 * ONE_TIME_CONSTANT, 2), unit: 'A' }],
        expectations: [
          { passed: false, measured: expect.closeTo(20 * (1 - Math.exp(-5)), 2), limit: 10, time: 0.005 },
        ],
      },
    ]);
  });

  it('runs a folder, goes on past a bad scenario, and leaves other files alone', () => {
    const { run, read } = bench({
      'motors/m.yaml': 'resistance: 1 ohm',
      'package.json': '{ "version": "1.0.0" }',
      'bad.yaml': RISE.replace('5 ms', '5'),
      'deep/gates.csv': GATES,
      'deep/hot.YML': RISE.replace('< 10 A', '< 9 A'),
    });
    const { status, stdout, stderr } = run('run', '.', '--junit', 'all.xml', '--csv', 'out-{name}.csv');
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: bad.yaml:3:11: duration: "5" is ambiguous[^\n]*\n$/);
    expect(stdout).toMatch(
      /ERROR bad.yaml\nFAIL [^]*max\(ia\) < 9 A[^]*PASS [^]*3 scenarios: 1 passed, 1 failed, 1 with bad input/,
    );
    expect(read('all.xml')).toContain('<testsuites name="dyno08" tests="3" failures="1" errors="1">');
    expect(read('out-deep-hot.csv')).toBe(read('out-rise.csv'));
  });

  it('shows the trip, the profile and the FLASH of an example', () => {
    const { run, read } = bench();
    const { status, stdout } = run('run', 'phase-short', '--save-flash', 'flash.s19');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /fault +short[^]*comparator +FAULT2[^]*trip +FAULT2[^]*handler[^]*bus clock +8 MHz/,
    );
    const vector = (file: string, bytes: Uint8Array) => [
      ...loadFirmware([{ file, bytes }]).segments.at(-1)!.bytes.slice(-2),
    ];
    expect(vector('flash.s19', Buffer.from(read('flash.s19')))).toEqual(
      vector('a.elf', readFileSync(HALL_DRIVE)),
    );
  });

  it('runs another image, and says why the motor stands still', () => {
    const text = 'version: 1\nduration: 10 ms\nfirmware: absent.elf\nmotor: maxon-ec45-flat-30w';
    const { status, stdout } = bench({ 'a.yaml': text, 'idle é.S19': IDLE }).run(
      'run',
      'a.yaml',
      '--firmware',
      'idle é.S19',
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(/stands still +.*PWM/);
  });

  it('loads a model only from --plugin', () => {
    const { run } = bench({ 'p.mjs': 'export default { loads: { push: () => () => -0.009 } };' });
    const free = [
      'run',
      'rise.yaml',
      '--set',
      'load.speed=free',
      '--set',
      'supply.voltage=0 V',
      '--set',
      'motor.kt=0.01 mNm/A',
      '--set',
      'load.model=push',
    ];
    expect(run(...free)).toMatchObject({ status: 2, stderr: expect.stringContaining('--plugin') });
    const { finalSpeed } = JSON.parse(run(...free, '--plugin', 'p.mjs', '--json').stdout).runs[0];
    expect(finalSpeed).toBeCloseTo(((0.009 / 9e-6) * 0.005 * 30) / Math.PI, 2);
  });

  it('colours only when asked to, and keeps escapes in a name from the terminal', () => {
    const { cwd } = bench({ 'rise.yaml': RISE.replace('Current rise', '"a\\e[2Jb"') });
    const stdout = (env: NodeJS.ProcessEnv) => dyno08(['run', 'rise.yaml'], { cwd, env }).stdout;
    expect(stdout({ FORCE_COLOR: '1' })).toContain('\x1b[32mPASS');
    const plain = stdout({ FORCE_COLOR: '1', NO_COLOR: '1' });
    expect(plain).not.toContain('\x1b');
    expect(plain).toContain('a\\x1b[2Jb');
  });
});

describe('the command line', () => {
  it.each([
    ['run speed-stp', 'Did you mean "speed-step"?'],
    ['run rise.yaml --cvs a', 'Did you mean --csv?'],
    ['run rise.yaml --set duration', 'PATH=VALUE'],
    ['run rise.yaml --set record.signals=[iaa]', '--set record.signals: '],
    ['run rise.yaml --set duration=2 ms', 'needs quotes'],
    ['run drive.ELF', '"dyno08 init" writes a scenario for it'],
    ['run rise.yaml rise.yaml --csv a.csv', 'Put {name} in the path'],
    ['run rise.yaml --save-flash a.s19', 'needs a controller with FLASH'],
    ['run rise.yaml --serial 0', 'needs a controller with a serial port'],
    ['check gates.csv', 'gates.csv:1:1: This is not a scenario'],
    ['init rise.yaml', 'rise.yaml'],
    ['', 'Usage: dyno08'],
  ])('refuses "%s" with status 2 and no stack trace', (line, cause) => {
    const { status, stdout, stderr } = bench().run(...line.split(' ').filter(Boolean));
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('has help with an example for every command', () => {
    const commands = [
      ...dyno08(['--help'])
        .stdout.split('Commands:')[1]
        .matchAll(/^ {2}(?!help|dyno08)(\w+)/gm),
    ].map(([, name]) => name);
    expect(commands).toEqual(
      expect.arrayContaining(['run', 'open', 'init', 'check', 'list', 'sweep', 'tune']),
    );
    for (const command of commands) {
      expect(dyno08([command, '--help'])).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(`Examples?:\n  dyno08 ${command}`),
      });
    }
  });

  it('lists examples and presets', () => {
    expect(dyno08(['list']).stdout).toMatch(
      /Examples[^]*phase-short[^]*Motors[^]*maxon-ec45-flat-30w[^]*Boards[^]*default/,
    );
  });

  it("checks without running, shows a motor's figures, and warns of a slip", () => {
    const { status, stdout, stderr } = bench().run(
      'check',
      'rise.yaml',
      '--set',
      'duration=80000 s',
      '--set',
      'motor.inertia=90 kg*m^2',
    );
    expect(status).toBe(0);
    // 12 V / 0.025 V·s/rad; 12 V / 1.1 Ω; 1.2 mH / 1.1 Ω.
    expect(stdout).toMatch(
      /no-load speed +4584 rpm[^]*stall current +10.91 A[^]*electrical time constant +1.091 ms/,
    );
    expect(stderr).toMatch(/warning: rise.yaml:5.*unit of the inertia[^]*warning: .*rows/);
  });

  it('gives an AVR image its board', () => {
    const { status, stdout } = dyno08([
      'init',
      join(packageRoot, 'scenarios/firmware/avr-drive/avr-drive.elf'),
      '-o',
      '-',
    ]);
    expect([status, stdout]).toEqual([0, expect.stringContaining('\nboard: avr-six-step\n')]);
  });

  it('names the schema by a path within the project that has installed it', () => {
    const schema = 'node_modules/dyno08/dist/scenario.schema.json';
    const { run, read } = bench({ 'a.elf': readFileSync(HALL_DRIVE), [schema]: '{}', 'tests/keep': '' });
    run('init', 'a.elf', '-o', 'tests/a.yaml');
    expect(read('tests/a.yaml').split('\n')[0]).toBe(`# yaml-language-server: $schema=../${schema}`);
  });

  it('writes a starter that runs, and never over a file', () => {
    const { run, read } = bench({ 'build/My Drive.ELF': readFileSync(HALL_DRIVE), 'tests/keep': '' });
    const init = ['init', 'build/My Drive.ELF', '-o', 'tests/drive.yaml'];
    expect(run(...init).status).toBe(0);
    expect(read('tests/drive.yaml')).toMatch(/^version: 1\n[^]*file: ..\/build\/My Drive.ELF[^]*fw.setpoint/);
    expect(run('run', 'tests').status).toBe(0);
    expect(run(...init)).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') });
  });
});
