import { serve } from './channel.ts';
import { checkService } from './check-service.ts';
import { debugService } from './debugger/debug-service.ts';
import { runService } from './run-service.ts';
import { Runner } from './runner.ts';
import { scopeService } from './scope-service.ts';

const runner = new Runner();

// One line per service. The page reaches each with `worker.service<Type>(name)`.
serve(self, {
  run: runService(runner),
  scope: scopeService(runner),
  debug: debugService(runner),
  check: checkService,
});
