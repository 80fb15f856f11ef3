import { connect } from './channel.ts';
import { debugService } from './debug-service.ts';
import { loadPlugins } from './plugins.ts';
import { runService } from './run-service.ts';
import { Runner } from './runner.ts';
import { scopeService } from './scope-service.ts';

const runner = new Runner(loadPlugins);

/** The services share one set of names. */
const calls = { ...runService(runner), ...scopeService(runner), ...debugService(runner) };

export type WorkerCalls = typeof calls;

connect(self, calls);
