import { expect, test } from 'vitest';
import { withPlainText } from './plot-text.ts';

test('names and labels reach plotly with nothing that it would read as markup or a template', () => {
  const text = '<a href="x">%{y}</a>&';
  const escaped = '&#60;a href="x"&#62;&#37;{y}&#60;/a&#62;&#38;';
  expect(withPlainText([{ name: text, x: [text], hovertemplate: '%{y}' }])).toEqual([
    { name: escaped, x: [escaped], hovertemplate: '%{y}' },
  ]);
  expect(withPlainText({ yaxis2: { title: { text }, ticktext: [text] } })).toEqual({
    yaxis2: { title: { text: escaped }, ticktext: [escaped] },
  });
});
