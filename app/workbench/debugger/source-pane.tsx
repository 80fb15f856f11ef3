import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Firmware } from '../../../sim-core/firmware/firmware.ts';
import { lineAt } from '../../../sim-core/firmware/source-lines.ts';
import { host } from '../../host/page-host.ts';
import { EditorHost } from '../editor/editor-host.tsx';
import { usePage } from '../page.ts';
import { Empty } from '../ui/controls.tsx';
import { useLoaded } from '../ui/loading.ts';

export interface CodeProps {
  firmware: Firmware;
  /** The code to keep in sight. */
  address: number;
  /** Absent while the run goes on. */
  pc: number | undefined;
}

export function SourcePane({ firmware, address, pc }: CodeProps): JSX.Element | null {
  const { debug } = usePage();
  const code = debug.editor();
  const wanted = lineAt(firmware, address);
  const file = wanted?.file;
  const source = useLoaded(
    () => (file === undefined ? undefined : host.call('readSource', file).then((text) => ({ file, text }))),
    [file, firmware],
  );
  const text = source && source.file === file ? source.text : undefined;
  const breakpoints = debug.placed.value;

  useLayoutEffect(() => {
    if (!code || file === undefined || text === undefined) return;
    const lineOf = (at: number | undefined): number | undefined => {
      const found = at === undefined ? undefined : lineAt(firmware, at);
      return found?.file === file ? found.line : undefined;
    };
    const set = breakpoints.flatMap(({ addresses }) => addresses).map(lineOf);
    const lines = firmware.lines.filter((each) => each.file === file && each.line > 0);
    code.showSource(file, text);
    code.markLines(new Map(lines.map(({ line }) => [line, set.includes(line)])), lineOf(pc));
  }, [code, file, text, firmware, pc, breakpoints]);
  useLayoutEffect(() => {
    if (wanted && text !== undefined) code?.goToLine(Math.max(1, wanted.line));
  }, [code, address, text]);

  if (!wanted) return <Empty>This code has no source lines. It is start-up code or a library routine.</Empty>;
  if (source?.file === file && text === undefined) {
    return (
      <Empty>
        {file} was not found. Sources are looked for beside the image and the scenario, and one folder up.
      </Empty>
    );
  }
  return code ? <EditorHost editor={code.view} /> : null;
}
