import type { Frame } from '../../connection/frames.js';
import type { FileUrls, SceneSource } from '../../run-protocol.js';

/** All that a classic worker needs to go on with a scene that a module worker began. */
export interface Parcel {
  /** The scene's end of its connection. */
  port: MessagePort;
  canvas: OffscreenCanvas;
  source: SceneSource;
  files: FileUrls;
  /** What has come through the port so far. */
  heard: Frame[];
  /** The script. */
  text: string;
  /** How often the script has called `postMessage`. */
  postsMade: number;
}

const MOVE_ONLY = [
  'MessagePort',
  'OffscreenCanvas',
  'ReadableStream',
  'WritableStream',
  'TransformStream',
];

/** The objects in a parcel that cannot be copied. */
export function movablesOf({ port, canvas, heard }: Parcel): Transferable[] {
  const types = MOVE_ONLY.map((name) => Reflect.get(self, name));
  const movables: Transferable[] = [port, canvas];
  const found = new Set<unknown>([heard]);
  for (const value of found) {
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) continue;
    if (types.some((type) => value instanceof type)) movables.push(value as Transferable);
    else if (value instanceof Map || value instanceof Set) found.add([...value]);
    else for (const member of Object.values(value)) found.add(member);
  }
  return movables;
}
