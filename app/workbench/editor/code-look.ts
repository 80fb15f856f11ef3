import './code.css';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const MARK = 'color-mix(in srgb, var(--accent) 28%, transparent)';
const HINT = 'color-mix(in srgb, var(--muted) 14%, transparent)';
const FLOATING = { border: '1px solid var(--border)', color: 'var(--text)', background: 'var(--panel)' };

/** Every colour is a token of the theme, so one look serves light and dark. */
export const codeLook = [
  EditorView.theme({
    '&': { height: '100%', color: 'var(--text)', background: 'var(--surface)' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { font: '12px/1.6 var(--mono)' },
    '.cm-cursor': { borderLeftColor: 'var(--text)' },
    '.cm-gutters': { border: 'none', color: 'var(--muted)', background: 'var(--surface)' },
    '.cm-activeLine, .cm-activeLineGutter, .cm-selectionMatch': { background: HINT },
    '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
      background: MARK,
    },
    '.cm-panels': { color: 'var(--text)', background: 'var(--panel)' },
    '.cm-panels-bottom': { borderTop: '1px solid var(--border)' },
    '.cm-button, .cm-textfield, .cm-foldPlaceholder': {
      ...FLOATING,
      borderRadius: 'var(--radius)',
      fontSize: '12px',
    },
    '.cm-tooltip': { ...FLOATING, borderRadius: 'var(--radius)', boxShadow: 'var(--shadow)' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul': { font: '12px/1.5 var(--mono)' },
    '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
    '.cm-tooltip-autocomplete ul li[aria-selected]': {
      color: 'var(--text)',
      background: 'var(--accent-soft)',
    },
    '.cm-completionMatchedText': { color: 'var(--accent)', fontWeight: '600', textDecoration: 'none' },
    '.cm-completionDetail': { marginLeft: '1.2em', color: 'var(--muted)', font: '11px var(--font)' },
    '.cm-tooltip.cm-completionInfo': { maxWidth: '280px', padding: '6px 9px', whiteSpace: 'normal' },
    '.cm-diagnostic': { maxWidth: '480px' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
      { tag: [tags.propertyName, tags.keyword], color: 'var(--accent)' },
      { tag: [tags.string, tags.number], color: 'var(--good)' },
      { tag: [tags.meta, tags.typeName, tags.labelName], color: 'var(--trace-1)' },
      { tag: [tags.punctuation, tags.separator], color: 'var(--muted)' },
    ]),
  ),
];
