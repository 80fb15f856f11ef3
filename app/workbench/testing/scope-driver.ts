import type { Page } from 'playwright-core';

export interface Curve {
  x: number[];
  y: number[];
}

type Figure = HTMLElement & {
  data?: { name: string; x: ArrayLike<number>; y: ArrayLike<number> }[];
  layout: { xaxis: { range: [number, number] } };
};

/** Works the scope as a user does, and reads what plotly was given to draw. */
export function scopeOf(page: Page) {
  const enter = async (label: string, text: string): Promise<void> => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  const window = (): Promise<[number, number]> =>
    page.locator('.scope-figure.js-plotly-plot').evaluate((figure: Figure) => figure.layout.xaxis.range);

  return {
    enter,
    window,
    press: (name: string) => page.getByRole('button', { name, exact: true }).click(),
    state: (state: string, timeout?: number) =>
      page.locator(`.clock[data-state=${state}]`).waitFor({ timeout }),

    /** Seconds, as the clock shows them. */
    async time(): Promise<number> {
      const [value, unit] = (await page.getByRole('timer').innerText()).split(' ');
      return Number(value) * { s: 1, ms: 1e-3, µs: 1e-6, ns: 1e-9 }[unit as 's'];
    },

    /** Plots these signals, or takes away those that are plotted. */
    async toggle(...names: string[]): Promise<void> {
      await page.getByRole('tab', { name: 'Signals' }).click();
      for (const name of names) await enter('Search the signals', name);
    },

    /** Waits until a window of this width, in seconds, is drawn in full. */
    async drawnAt(width: number): Promise<void> {
      await page.waitForFunction((wanted) => {
        const figure = document.querySelector<Figure>('.scope-figure.js-plotly-plot[aria-busy=false]');
        const [from, to] = figure?.layout.xaxis.range ?? [0, 0];
        return Math.abs((to - from) / wanted - 1) < 1e-3;
      }, width);
    },

    /** The points of a trace in the figure on show. Empty while there is no such trace. */
    curve: (name: string): Promise<Curve> =>
      page.evaluate((wanted) => {
        const trace = document
          .querySelector<Figure>('.js-plotly-plot')
          ?.data?.find((each) => each.name === wanted);
        return { x: Array.from(trace?.x ?? []), y: Array.from(trace?.y ?? []) };
      }, name),
  };
}

/** The values that are drawn between two times. */
export const valuesOf = ({ x, y }: Curve, from = -Infinity, to = Infinity): number[] =>
  y.filter((_, i) => x[i] >= from && x[i] <= to);

/** The times at which a curve jumps up (1) or down (-1). */
export const jumpsOf = ({ x, y }: Curve, direction: number): number[] =>
  x.filter((time, i) => time === x[i + 1] && direction * (y[i + 1] - y[i]) > 0.5);
