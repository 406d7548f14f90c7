// A worker file of its own, loaded when a scene's module fails, or may not be what it seems.
import type { SceneSource } from '../../run-protocol.js';
import { isWorker } from '../../shared/scope.js';
import { movablesOf } from '../classic/parcel.js';
import type { Outcome, RecoveryContext } from './context.js';
import { locateSyntaxError, syntaxErrorOf } from './locate.js';
import { parseText, readText } from './text.js';

const LISTENS = /\bonmessage\b|['"`]message['"`]/;

async function textOf(source: SceneSource): Promise<string | undefined> {
  if (source.code !== undefined) return source.code;
  const file = await readText(source.url!, source.withCredentials);
  source.finalUrl ??= file?.url;
  return file?.text;
}

/** Whether a script may have thrown `error` only because it ran as a module. */
function isStrictness(error: unknown, text: string): boolean {
  if (error instanceof TypeError) return /\bthis\b|\.callee\b/.test(text);
  if (!(error instanceof ReferenceError)) return false;
  const name = /(?<=variable:? )\w+|\w+(?= is not defined)/.exec(error.message)?.[0];
  return new RegExp(`\\b${name}\\s*=[^=]|\\(\\s*${name}\\s+(in|of)\\b`).test(text);
}

function mayBeClassic(outcome: Outcome, text: string): boolean {
  const failure = 'failure' in outcome ? outcome.failure : undefined;
  // Anything else that kept a script from running, such as a wrong hash, must not be got round.
  const hasSigns =
    failure && failure.code !== 'scene-error'
      ? !!syntaxErrorOf(failure)
      : text.includes('importScripts') || isStrictness(failure?.cause, text);
  return hasSigns && !(parseText(text, 'script') instanceof Error);
}

/** Has the page start a classic worker, and sends that all that this one was given. */
function handOver(context: RecoveryContext, text: string): Promise<void> {
  const { channel, ...carried } = context;
  const { port1, port2 } = new MessageChannel();
  const parcel = { ...carried, text, source: { ...carried.source, isClassic: true } };
  channel.post('moveToClassic', [port2], [port2]);
  port1.postMessage(parcel, movablesOf(parcel));
  return new Promise(() => {});
}

function warnOfNamedExports(module: object, { source, channel }: RecoveryContext): void {
  const names = Object.keys(module);
  const name = source.code === undefined ? source.url : 'The inline scene';
  const chosen = names.find((key) => typeof Reflect.get(module, key) === 'function') ?? 'setUp';
  channel.post('warn', [
    `${name} exports ${names.join(', ')}, but has no default export, so nothing is called. Write: export default ${chosen};`,
  ]);
}

export default async function recover(outcome: Outcome, context: RecoveryContext): Promise<void> {
  const { source } = context;
  if (source.url && isWorker() && !source.isGrouped && !source.isClassic && !source.isPage) {
    const text = (await textOf(source)) ?? '';
    if (text && mayBeClassic(outcome, text)) return handOver(context, text);
    const isSilent = 'module' in outcome && !self.onmessage && !LISTENS.test(text);
    if (isSilent && Object.keys(outcome.module).length > 0)
      warnOfNamedExports(outcome.module, context);
  }
  if ('failure' in outcome && outcome.failure.code === 'load-failed')
    await locateSyntaxError(outcome.failure, source);
}
