import './scope.css';
import { batch, computed, useComputed } from '@preact/signals';
import Plotly from 'plotly.js-cartesian-dist-min';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { animationFrameScheduler, auditTime, combineLatest } from 'rxjs';
import { usePage, type Page } from '../page.ts';
import { observe } from '../session/answers.ts';
import { Empty, Progress } from '../ui/controls.tsx';
import { theme } from '../ui/theme.ts';
import { Cursors, CursorTable } from './cursors.tsx';
import { figureOf } from './figure.ts';
import { framesOf } from './frames.ts';
import { gesturesOn } from './gestures.ts';
import { Grid, TimeAxis } from './grid.tsx';
import { Legends, Marks, Pointer } from './overlay.tsx';
import { ScopeToolbar } from './scope-toolbar.tsx';
import { TimeBar } from './time-bar.tsx';

let marked = false;

/** For the benchmark. A timer set in a frame fires once that frame is painted. */
function markFirstTrace(): void {
  if (!marked) setTimeout(() => performance.mark('first trace'));
  marked = true;
}

/** Draws the newest frame whenever the screen is ready for one. Returns the way to stop. */
function drawInto(page: Page, element: HTMLElement): () => void {
  const { view, plots, display } = page;
  // What changes the picture without changing the data.
  const look = computed(() => [display.geometry.value, theme.value, view.valueRanges.value]);
  const subscription = combineLatest([framesOf(page), observe(look)])
    .pipe(auditTime(0, animationFrameScheduler))
    .subscribe(([frame]) => {
      const axes = frame && plots.plotted.value.length > 0 ? display.axesOf(frame) : undefined;
      batch(() => {
        display.drawn.value = frame;
        display.drawnAxes.value = axes;
      });
      element.ariaBusy = String(!frame?.done);
      if (!frame || !axes) return Plotly.purge(element);
      const { data, layout } = figureOf(page, frame, axes);
      // The gestures are ours: plotly's own would rescale the old points rather than ask for new ones.
      void Plotly.react(element, data, layout, { staticPlot: true });
      if (data.length > 0) markFirstTrace();
    });
  return () => {
    subscription.unsubscribe();
    display.drawn.value = display.drawnAxes.value = view.hover.value = undefined;
    Plotly.purge(element);
  };
}

function Busy(): JSX.Element | null {
  const { display } = usePage();
  const progress = useComputed(() =>
    display.drawn.value?.done === false ? display.drawn.value.progress : undefined,
  );
  return <Progress share={progress.value} />;
}

function PlotArea(): JSX.Element {
  const page = usePage();
  const { plots, display } = page;
  const frame = useRef<HTMLDivElement>(null);
  const figure = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!frame.current || !figure.current) return undefined;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      display.room.value = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
    });
    observer.observe(frame.current);
    const stopDrawing = drawInto(page, figure.current);
    return () => {
      observer.disconnect();
      stopDrawing();
    };
  }, []);
  const empty = plots.plotted.value.length === 0;
  return (
    <div ref={frame} class="scope-room">
      {empty && <Empty>Nothing is plotted. Pick signals in the Signals tab.</Empty>}
      <div
        class="scope-plots"
        hidden={empty}
        style={{ height: `${display.geometry.value.height}px` }}
        {...gesturesOn(page)}
      >
        <Grid />
        <div
          ref={figure}
          class="scope-figure"
          role="img"
          aria-label={`Scope: ${plots.plotted.value.join(', ')}`}
        />
        <TimeAxis />
        <Marks />
        <Pointer />
        <Legends />
        <Cursors />
      </div>
      <Busy />
    </div>
  );
}

export function Scope(): JSX.Element {
  return (
    <>
      <ScopeToolbar />
      <PlotArea />
      <TimeBar />
      <CursorTable />
    </>
  );
}
