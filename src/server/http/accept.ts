import type { IncomingMessage } from 'node:http';
import type { Transport } from '../../connection/index.js';
import type { Route } from '../../router/route.js';

/** Hands a newly opened transport to the server. */
export type Accept = (
  transport: Transport,
  options: { transport: string; request: IncomingMessage },
) => Route;
