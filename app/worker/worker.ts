import { serve } from './channel.ts';

// One line per service. The page reaches each with `worker.service<Type>(name)`.
serve(self, {});
