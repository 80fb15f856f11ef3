import { connect } from './channel.ts';
import { checkService } from './check-service.ts';
import { debugService } from './debugger/debug-service.ts';
import { runService } from './run-service.ts';
import { Runner } from './runner.ts';
import { scopeService } from './scope-service.ts';

const runner = new Runner();

/** The services share one set of names. */
const calls = { ...runService(runner), ...scopeService(runner), ...debugService(runner), ...checkService };

export type WorkerCalls = typeof calls;

connect(self, calls);
