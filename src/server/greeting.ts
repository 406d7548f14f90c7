import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { WorkerCanvasError } from '../connection/index.js';
import { PROTOCOL_VERSION, type Hello } from '../router/protocol.js';
import { consult } from './refusals.js';
import type { Settings } from './settings.js';

export interface Identity {
  user: string;
  endpoint: string;
  attempt: number;
}

const ID_LENGTH = 16;

/** Decides who sent `hello`, or throws the reason to give them. */
export async function identify(
  hello: Partial<Hello> | undefined,
  request: IncomingMessage,
  authenticate: Settings['authenticate'],
  report: (error: unknown) => void,
): Promise<Identity> {
  const { version, secret, attempt, token } = hello ?? {};
  if (version !== PROTOCOL_VERSION || typeof secret !== 'string' || !Number.isInteger(attempt)) {
    throw new WorkerCanvasError(
      'unsupported',
      `This server speaks version ${PROTOCOL_VERSION} of the protocol, and the client does not. ` +
        'Use the same release of worker-canvas-element at both ends.',
    );
  }
  const user = authenticate && (await authenticated(() => authenticate(request, token), report));
  // Every process derives the same id, and nobody can who lacks the secret or is another user.
  const endpoint = createHash('sha256')
    .update(JSON.stringify([user, secret]))
    .digest('base64url')
    .slice(0, ID_LENGTH);
  return { user: user ?? endpoint, endpoint, attempt: attempt! };
}

async function authenticated(
  authenticate: () => unknown,
  report: (error: unknown) => void,
): Promise<string> {
  const refusal = 'The server did not accept these credentials.';
  const user = await consult(authenticate, refusal, report);
  if (typeof user === 'string') return user;
  report(
    new TypeError(
      `authenticate returned a value of type ${typeof user}. Return the id as a string.`,
    ),
  );
  throw new WorkerCanvasError('blocked', refusal);
}
