import { listExamples, listPresets } from '../../../sim-core/scenario/library.ts';
import { host } from '../../host/page-host.ts';

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

export const examples = once(() => listExamples(host));
export const presets = once(() => listPresets(host));
