// A scene that the app's bundler compiles, and that starts a thread from inside its worker.
import 'worker-canvas-element/runtime';
import { defineScene } from 'worker-canvas-element/scene';
import { runOnce } from 'worker-canvas-element/threads';

export default defineScene((scene) => {
  scene.expose({ double: (value: number) => runOnce((n: number) => n * 2, [value]) });
});
