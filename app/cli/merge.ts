import { InputError } from '../../sim-core/base/input-error.ts';
import { headerLine, parseHeaderLine, parseRowLine } from '../../sim-core/studies/sweep/csv.ts';
import { describeCount } from '../../sim-core/base/text/limits.ts';
import { expandWildcards, statOf } from '../node/files.ts';
import { Outputs } from './outputs.ts';
import { linesOf, RowIndex } from './sweep-rows.ts';
import { reportSweep } from './sweep-summary.ts';

const AS_WRITTEN =
  'Give the files as "dyno08 sweep" wrote them, not as a spreadsheet or an editor saved them.';

/** The first row of all makes the index, since only a row says how large the sweep is. */
function addShard(file: string, earlier: RowIndex | undefined): RowIndex | undefined {
  if (!statOf(file)?.isFile()) throw new InputError('There is no such file.', { file });
  let index = earlier;
  let columns;
  for (const line of linesOf(file)) {
    if (line.text === '') continue;
    const place = { file, line: line.number };
    if (line.text.includes('\ufffd')) throw new InputError(`This is not UTF-8 text. ${AS_WRITTEN}`, place);
    if (!columns) {
      columns = parseHeaderLine(line.text);
      if (!columns) throw new InputError(`This is not the header of a sweep. ${AS_WRITTEN}`, place);
      if (index && headerLine(columns) !== headerLine(index.columns)) {
        throw new InputError(
          'This file has other columns than those before it, so it is of another sweep.',
          place,
        );
      }
      continue;
    }
    const parsed = parseRowLine(line.text, columns);
    if (!parsed) throw new InputError(`This row is damaged or cut short. ${AS_WRITTEN}`, place);
    const { row, stamp } = parsed;
    index ??= new RowIndex(columns, stamp);
    if (stamp.identity !== index.stamp.identity || stamp.size !== index.stamp.size) {
      throw new InputError(
        'This row is of another sweep: its files, options or version of Dyno08 differ.',
        place,
      );
    }
    if (index.has(row.number) && index.read(row.number) !== line.text) {
      throw new InputError(`Row ${row.number} has another result in ${index.fileOf(row.number)}.`, place);
    }
    index.add(row.number, file, line);
  }
  if (!columns) throw new InputError('This file is empty.', { file });
  return index;
}

function checkWhole(index: RowIndex): void {
  const { size } = index.stamp;
  if (index.count === size) return;
  // Shard I begins with row I.
  let first = 1;
  while (index.has(first)) first++;
  throw new InputError(
    `${describeCount(size - index.count)} of ${describeCount(size)} rows are missing, the first being row ${first}. ` +
      `Of N shards, shard I has the rows I, I + N and so on.`,
  );
}

export async function merge(
  names: string[],
  { csv, json }: { csv?: string; json?: boolean },
): Promise<number> {
  const shards = names.flatMap(expandWildcards);
  const outputs = new Outputs(shards);
  if (json) outputs.reserve('-', '--json');
  if (csv !== undefined) outputs.reserve(csv, '--csv');
  const index = shards.reduce<RowIndex | undefined>((earlier, file) => addShard(file, earlier), undefined);
  if (!index) throw new InputError('These files hold no rows.');
  checkWhole(index);
  const summary = await index.summarise(csv === undefined ? undefined : outputs.open(csv));
  await outputs.commit();
  return reportSweep('Merged sweep', summary, index.columns, { csv: csv && outputs.placeOf(csv), json });
}
