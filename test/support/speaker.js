import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startHelper } from './display.js';
import { requireProgram } from './system.js';
import { until } from './waiting.js';

/**
 * The environment for a browser that plays to a silent sound server of its own. With no device,
 * WebKit may never start an `AudioContext`.
 */
export async function virtualSpeaker() {
  const program = requireProgram(['pulseaudio'], ['pulseaudio']);
  const folder = mkdtempSync(join(tmpdir(), 'speaker-'));
  const socket = join(folder, 'socket');
  const options = [
    ...['-n', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm'],
    '--load=module-null-sink norewinds=1',
    `--load=module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
  ];
  startHelper(program, options, { env: { ...process.env, HOME: folder, XDG_RUNTIME_DIR: folder } });
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  await until(() => existsSync(socket));
  return { PULSE_SERVER: `unix:${socket}` };
}
