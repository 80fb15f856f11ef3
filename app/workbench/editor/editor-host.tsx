import type { EditorView } from '@codemirror/view';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const scrolled = new WeakMap<EditorView, ReturnType<EditorView['scrollSnapshot']>>();

/** Shows an editor that lives longer than the panel, scrolled to where it was left. */
export function EditorHost({ editor }: { editor: EditorView }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    host.current?.append(editor.dom);
    const effects = scrolled.get(editor);
    if (effects) editor.dispatch({ effects });
    return () => void scrolled.set(editor, editor.scrollSnapshot());
  }, [editor]);
  return <div class="code" ref={host} />;
}
