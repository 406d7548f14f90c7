import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { requireProgram } from './system.js';

/** Starts a program that ends with this process at the latest, and does not keep it alive. */
export function startHelper(program, args, options) {
  const child = spawn(program, args, { stdio: 'ignore', ...options });
  process.once('exit', () => child.kill());
  child.unref();
  return child;
}

/**
 * The environment for a browser that draws on a virtual screen of its own. WebKitGTK has no
 * headless mode, and Firefox's has no WebGL.
 */
export async function virtualDisplay() {
  const xvfb = startHelper(
    requireProgram(['Xvfb'], ['xvfb', 'libgl1-mesa-dri']),
    [
      ...['-displayfd', '1', '-nolisten', 'tcp'],
      // With no window manager, the window under the pointer has focus. It starts at the centre.
      ...['-screen', '0', '1280x1024x24'],
      // It would start afresh when a browser closes, and turn away the next one meanwhile.
      '-noreset',
    ],
    { stdio: ['ignore', 'pipe', 'ignore'] },
  );
  await once(xvfb.stdout, 'readable');
  const number = xvfb.stdout.read();
  if (!number) throw new Error('Xvfb did not start.');
  xvfb.stdout.unref();
  return { ...process.env, DISPLAY: `:${parseInt(number)}`, WAYLAND_DISPLAY: '' };
}
