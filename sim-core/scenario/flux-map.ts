import { fluxAt } from '../../plant-models/components/machines/flux.ts';
import { fallingPoint, mappedFlux } from '../../plant-models/components/machines/flux-map.ts';
import type { FluxMap, SynchronousMotor } from '../../plant-models/parameters.ts';
import { InputError } from '../base/input-error.ts';
import { LIMITS } from '../base/text/limits.ts';
import { Numbers } from '../base/text/numbers.ts';
import { forEachRow, readTable, type Table } from '../base/text/table.ts';
import { formatValue } from '../base/units/quantity.ts';
import { type InputFile, ReadCache } from './input-reader.ts';

const EXAMPLE = 'id [A],iq [A],psid [Wb],psiq [Wb]';
const COLUMNS = {
  id: /^is?d$/,
  iq: /^is?q$/,
  psid: /^(psi|ψ|flux|lambda|λ)s?d$/,
  psiq: /^(psi|ψ|flux|lambda|λ)s?q$/,
};
/** No real machine's d axis is as lopsided as this share of its largest flux; a map in another convention is. */
const LOPSIDED = 0.1;

interface Point extends Record<keyof typeof COLUMNS, number> {
  line: number;
}

const at = ({ id, iq }: { id: number; iq: number }): string =>
  `id = ${formatValue(id, 'A', 6)}, iq = ${formatValue(iq, 'A', 6)}`;

function readPoints(table: Table): Point[] {
  const numbers = new Numbers(table);
  const [id, iq, psid, psiq] = Object.entries(COLUMNS).map(([name, pattern]) => {
    const found = table.headings.filter((heading) => pattern.test(heading.name.replace(/[\s_-]/g, '')));
    if (found.length !== 1) {
      const cause = `${found.length === 0 ? 'No' : 'More than one'} column is named "${name}".`;
      throw new InputError(
        `${cause} A flux map has a row for each point, under: ${EXAMPLE}`,
        table.headerPlace,
      );
    }
    return numbers.quantity(
      table.headings.indexOf(found[0]),
      name.startsWith('i') ? 'current' : 'fluxLinkage',
    );
  });
  const points: Point[] = [];
  forEachRow(table, (cells, line) =>
    points.push({ id: id(cells), iq: iq(cells), psid: psid(cells), psiq: psiq(cells), line }),
  );
  return points;
}

/** Rounds away the dust by which a program's equal currents may differ. */
function snapCurrents(points: Point[]): void {
  const largest = points.reduce((most, { id, iq }) => Math.max(most, Math.abs(id), Math.abs(iq)), 1e-9);
  const scale = 10 ** (8 - Math.ceil(Math.log10(largest)));
  for (const point of points)
    for (const axis of ['id', 'iq'] as const) point[axis] = Math.round(point[axis] * scale) / scale + 0;
}

/** By id and then iq. A map of one sign of iq gets its mirror image. */
function gridOf(written: Point[], file: string): Point[][] {
  snapCurrents(written);
  const isHalf = written.every(({ iq }) => iq >= 0) || written.every(({ iq }) => iq <= 0);
  const mirrored = written.flatMap((point) =>
    isHalf && point.iq ? { ...point, iq: -point.iq, psiq: -point.psiq } : [],
  );
  const points = [...written, ...mirrored];
  const [ids, iqs] = (['id', 'iq'] as const).map((axis) => {
    const values = [...new Set(points.map((point) => point[axis]))].sort((a, b) => a - b);
    if (values.length < 2 || values.length > LIMITS.fluxMapPoints) {
      const cause = `A flux map is a grid with 2 to ${LIMITS.fluxMapPoints} values of ${axis}, and this has ${values.length}.`;
      throw new InputError(`${cause} Resample scattered points onto a grid of currents.`, { file });
    }
    return new Map(values.map((value, index) => [value, index]));
  });
  const grid = Array.from(ids, (): Point[] => []);
  for (const point of points) {
    const [row, column] = [grid[ids.get(point.id) ?? 0], iqs.get(point.iq) ?? 0];
    if (row[column])
      throw new InputError(`${at(point)} is on line ${row[column].line} too.`, { file, line: point.line });
    row[column] = point;
  }
  for (const [id, i] of ids) {
    for (const [iq, j] of iqs) {
      if (grid[i][j] || (isHalf && iq * written.reduce((sum, each) => sum + each.iq, 0) < 0)) continue;
      throw new InputError(
        `The grid is ragged: it has no row for ${at({ id, iq })}. Every id needs every iq.`,
        { file },
      );
    }
  }
  return grid;
}

function checkRising(grid: Point[][], file: string): void {
  const check = (point: Point, before: Point | undefined, flux: 'psid' | 'psiq', current: string): void => {
    if (!before || point[flux] > before[flux]) return;
    throw new InputError(
      `The map is not monotonic: ${flux} must rise with ${current}, and does not from ${at(before)} (line ${before.line}) to ${at(point)}. ` +
        'Currents count into the motor. Smooth a noisy map first.',
      { file, line: point.line },
    );
  };
  grid.forEach((row, i) =>
    row.forEach((point, j) => {
      check(point, grid[i - 1]?.[j], 'psid', 'id');
      check(point, row[j - 1], 'psiq', 'iq');
    }),
  );
}

function checkConvention(map: FluxMap, file: string): void {
  const refuse = (cause: string): never => {
    throw new InputError(
      `${cause} In our convention the magnet lies along +d, and positive iq gives forward torque.`,
      { file },
    );
  };
  if (map.id[0] > 0 || Math.max(...map.id) < 0) refuse('The map does not reach id = 0, where a run starts.');
  const largest = [...map.psid, ...map.psiq].flat().reduce((most, flux) => Math.max(most, Math.abs(flux)), 0);
  const { d, q } = fluxAt(mappedFlux(map), 0, 0);
  if (Math.abs(q) > LOPSIDED * Math.max(d, LOPSIDED * largest)) {
    refuse(
      `With no current, psiq is ${formatValue(q, 'Wb')} and psid ${formatValue(d, 'Wb')}. ` +
        "If the magnet lies along -q, as is usual for reluctance motors, write the map's iq as -id, id as iq, psiq as -psid and psid as psiq.",
    );
  }
  if (d < -(LOPSIDED ** 2) * largest)
    refuse(`With no current, psid is ${formatValue(d, 'Wb')}. Negate all four columns.`);
}

function read({ file, bytes }: InputFile): FluxMap {
  const grid = gridOf(readPoints(readTable(bytes, file, EXAMPLE)), file);
  checkRising(grid, file);
  const map = {
    id: grid.map(([{ id }]) => id),
    iq: grid[0].map(({ iq }) => iq),
    psid: grid.map((row) => row.map(({ psid }) => psid)),
    psiq: grid.map((row) => row.map(({ psiq }) => psiq)),
  };
  checkConvention(map, file);
  const falling = fallingPoint(map);
  if (!falling) return map;
  throw new InputError(
    `The map is not monotonic near ${at(falling)}: each flux there changes more with the other axis's current than with its own. ` +
      'Smooth it, or make the grid finer.',
    { file },
  );
}

/** Between two cells whose slopes differ more than this, the slope is a guess. */
const SHARPEST_KNEE = 3;

function coarseKnee({ id, iq, psid, psiq }: FluxMap): string | undefined {
  const bend = (x: number[], k: number, y: (index: number) => number): number => {
    if (k === 0 || k === x.length - 1) return 1;
    const ratio = ((y(k + 1) - y(k)) / (x[k + 1] - x[k])) * ((x[k] - x[k - 1]) / (y(k) - y(k - 1)));
    return Math.max(ratio, 1 / ratio);
  };
  for (const [i, row] of psiq.entries()) {
    for (const j of row.keys()) {
      const ratio = Math.max(
        bend(id, i, (k) => psid[k][j]),
        bend(iq, j, (k) => row[k]),
      );
      if (ratio <= SHARPEST_KNEE) continue;
      return `At ${at({ id: id[i], iq: iq[j] })}, the inductance changes ${Number(ratio.toPrecision(2))} times from one cell to the next. Currents there may rise at the wrong rate: make the grid finer.`;
    }
  }
  return undefined;
}

const maps = new ReadCache<{ fluxMap: FluxMap; knee: string | undefined }>();

/** The map, and the constants that it has at no current. */
export function readFluxMap(
  input: InputFile,
  polePairs: number,
): { figures: Pick<SynchronousMotor, 'fluxMap' | 'ke' | 'inductance'>; warnings: string[] } {
  const { fluxMap, knee } = maps.get(input.bytes, [], () => {
    const map = read(input);
    return { fluxMap: map, knee: coarseKnee(map) };
  });
  const { d, dd, qq } = fluxAt(mappedFlux(fluxMap), 0, 0);
  const figures = { fluxMap, ke: Math.sqrt(3) * polePairs * Math.max(d, 0), inductance: dd + qq };
  return { figures, warnings: knee ? [`${input.file}: ${knee}`] : [] };
}
