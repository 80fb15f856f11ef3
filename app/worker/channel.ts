import { createBirpc, type BirpcReturn } from 'birpc';
import { InputError, type Place } from '../../sim-core/base/input-error.ts';

// Typed calls between the page and its workers. Arguments and results are plain data.

export interface Port {
  postMessage(message: unknown): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
}

export type Remote<Calls extends object> = BirpcReturn<Calls, object>;

/** An error as it crosses the channel. */
export interface Failure {
  reason: string;
  /** True for the user's mistake, false for ours. */
  input: boolean;
  place?: Place;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { reason: error.reason, input: true, place: error.place };
  return { reason: error instanceof Error ? error.message : String(error), input: false };
}

export function fromFailure({ reason, input, place }: Failure): Error {
  return input ? new InputError(reason, place) : new Error(reason);
}

/** Answers the other end's calls with `own`, and returns what may be called there. */
export function connect<Calls extends object>(port: Port, own: object = {}): Remote<Calls> {
  return createBirpc<Calls, object>(own, {
    post: (message) => port.postMessage(message),
    on: (take) => port.addEventListener('message', ({ data }) => take(data)),
    // A call may wait for as long as a run stands still.
    timeout: -1,
    // A cloned error would lose its class and its place, so it crosses as a Failure.
    resolver:
      (_name, answer) =>
      async (...args: unknown[]) => {
        try {
          return await answer.apply(own, args);
        } catch (error) {
          throw toFailure(error);
        }
      },
    onRequest: (_request, send) =>
      send().catch((error: Error | Failure) => {
        throw error instanceof Error ? error : fromFailure(error);
      }),
    // A result that cannot be cloned then rejects its call, which would otherwise wait for ever.
    onGeneralError: (_error, answered) => answered !== undefined,
  });
}
