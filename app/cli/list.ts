import { type LibraryEntry, listExamples, listPresets } from '../../sim-core/scenario/library.ts';
import { nodeFiles } from '../node/files.ts';
import { columns, EXIT, paint, printable, printLines } from './terminal.ts';

function group(
  heading: string,
  use: string,
  entries: LibraryEntry[],
  text: 'title' | 'description',
): string[] {
  const title = `${paint(process.stdout, 'bold', heading)} (${use})`;
  return [title, ...columns(entries.map((entry) => [entry.name, entry[text]])), ''];
}

export async function list(): Promise<number> {
  const { motors, boards } = await listPresets(nodeFiles);
  printLines(process.stdout, [
    ...group('Examples', 'dyno08 run NAME', await listExamples(nodeFiles), 'title'),
    ...group('Motors', 'motor: NAME', motors, 'description'),
    ...group('Boards', 'board: NAME', boards, 'description'),
    `The files are in ${printable(nodeFiles.library)}`,
  ]);
  return EXIT.passed;
}
