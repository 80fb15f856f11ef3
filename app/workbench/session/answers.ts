import { computed, useComputed, useSignal, type ReadonlySignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import {
  catchError,
  count,
  defer,
  delay,
  distinctUntilChanged,
  EMPTY,
  Observable,
  repeat,
  takeWhile,
  tap,
  throttle,
} from 'rxjs';
import type { Step } from '../../worker/archive.ts';
import { reportError } from '../ui/notices.ts';
import type { Session } from './session.ts';

/** Plain data. Work on a question goes on, though the run has moved it, until its `intent` changes. */
export interface Question {
  intent: unknown;
}

export type Answer<Asked, Result> = Step<Result> & { asked: Asked };

/** Milliseconds between reports of unfinished work. Drawing each of them would hold up the whole answer. */
const PROGRESS_EVERY_MS = 200;

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** A signal's present value, and each later one. */
export const observe = <T>(source: ReadonlySignal<T>): Observable<T> =>
  new Observable((subscriber) => source.subscribe((value) => subscriber.next(value)));

/**
 * The worker's answers to a question that keeps changing. One is asked at a time and only the newest waits,
 * so nothing piles up on either side. While the run goes on, `restMs` passes between one answer and the next.
 */
export function answers<Asked extends Question, Result>(
  session: Session,
  question: ReadonlySignal<Asked | undefined>,
  ask: (asked: Asked) => Promise<Step<Result>>,
  restMs = 0,
): Observable<Answer<Asked, Result> | undefined> {
  return new Observable((subscriber) => {
    const work = (asked: Asked | undefined): Observable<unknown> => {
      const epoch = session.epoch.peek();
      const current = (): boolean => epoch === session.epoch.peek();
      const goesOn = ({ done }: Step<Result>): boolean =>
        !done && current() && same(asked?.intent, question.peek()?.intent);
      let told = performance.now();
      if (!asked) subscriber.next(undefined);
      const steps$ = !asked
        ? EMPTY
        : defer(() => ask(asked)).pipe(
            repeat(),
            takeWhile(goesOn, true),
            tap((step) => {
              if (!current() || (goesOn(step) && performance.now() < told + PROGRESS_EVERY_MS)) return;
              told = performance.now();
              subscriber.next({ ...step, asked });
            }),
            catchError((error) => {
              if (current()) reportError(error);
              return EMPTY;
            }),
          );
      return steps$.pipe(count(), delay(session.state.peek() === 'running' ? restMs : 0));
    };
    return observe(computed(() => [session.epoch.value, question.value] as const))
      .pipe(
        distinctUntilChanged((a, b) => same(a, b)),
        throttle(([, asked]) => work(asked), { leading: true, trailing: true }),
      )
      .subscribe();
  });
}

export interface Answered<Asked, Result> {
  /** The last whole answer. */
  last?: { asked: Asked; result: Result };
  /** The share that is done of the work on a newer one. */
  progress?: number;
}

/** Follows a question for as long as the component is mounted. `question` may read signals. */
export function useAnswer<Asked extends Question, Result>(
  session: Session,
  question: () => Asked | undefined,
  ask: (asked: Asked) => Promise<Step<Result>>,
  restMs?: number,
): Answered<Asked, Result> {
  const answered = useSignal<Answered<Asked, Result>>({});
  const asked = useComputed(question);
  useEffect(() => {
    const subscription = answers(session, asked, ask, restMs).subscribe((answer) => {
      if (!answer) answered.value = {};
      else
        answered.value = answer.done ? { last: answer } : { ...answered.peek(), progress: answer.progress };
    });
    return () => subscription.unsubscribe();
  }, []);
  return answered.value;
}
