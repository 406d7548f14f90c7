// Compiled with a worker's globals, and never run.
import { defineScene, transfer, type Scene, type SceneSetup } from 'worker-canvas-element/scene';
import { typeOf } from './type-of.js';

interface Props {
  radius: number;
  label?: string;
}

export interface Game {
  props: Props;
  state: { clicks: number; highScore: number; playerID: string; p2Name: string };
  methods: {
    add(a: number, b: number): number;
    reset(): void;
    load(level?: string): Promise<ArrayBuffer>;
  };
  events: { scored: { points: number }; 'game-over': void };
}

const scene = defineScene<Game>((scene) => {
  typeOf(scene.props.radius).is<number>(true);
  typeOf(scene.props.label).is<string | undefined>(true);
  typeOf(scene.declareProps({ radius: 1, label: '' }).label).is<string>(true);
  typeOf(scene.declareProps({ label: '' }).label).is<string>(true);
  typeOf(scene.declareProps({ radius: 1 }).label).is<string | undefined>(true);
  // @ts-expect-error -- a misspelt default
  scene.declareProps({ raduis: 1 });
  // @ts-expect-error -- a default of the wrong type
  scene.declareProps({ radius: 'big' });
  // @ts-expect-error -- the page owns the props
  scene.props.radius = 2;

  scene.setState({ clicks: scene.state.clicks + 1 });
  // @ts-expect-error -- a misspelt key
  scene.setState({ clikcs: 1 });
  // @ts-expect-error -- a value of the wrong type
  scene.setState({ clicks: '1' });

  scene.expose({ add: async (a, b) => a + b, reset: () => [].length });
  scene.expose({
    load(level) {
      typeOf(level).is<string | undefined>(true);
      this.signal.throwIfAborted();
      return transfer(new ArrayBuffer(1));
    },
  });
  // @ts-expect-error -- not in the contract
  scene.expose({ ad: () => 1 });
  // @ts-expect-error -- the wrong result
  scene.expose({ add: () => 'one' });
  // @ts-expect-error -- the wrong parameter
  scene.expose({ add: (a: string) => a.length });

  const { emit } = scene;
  emit('scored', { points: 1 });
  emit('game-over');
  // @ts-expect-error -- a misspelt event
  emit('scroed', { points: 1 });
  // @ts-expect-error -- no detail
  emit('scored');
  // @ts-expect-error -- the wrong detail
  emit('scored', 1);

  scene.canvas.addEventListener('click', (event) => typeOf(event.canvasX).is<number>(true));
  scene.addEventListener('propschange', (event) => event.changed.includes('radius'));
  untypedHelper(scene);
  genericHelper(scene);
});
export default scene;

const untypedHelper = (scene: Scene) => scene.setState({ anything: scene.props.anything });
const genericHelper = <Contract extends object>(scene: Scene<Contract>) => scene.canvas.width;

export function annotated(scene: Scene<Game>): void {
  scene.setState({ clicks: 1 });
}
export const inferred = defineScene(annotated);
export const declared: SceneSetup<Game> = (scene) => scene.emit('game-over');

/** The parts that a contract leaves out stay as loose as they are with none. */
export const stateOnly = defineScene<{ state: { clicks: number } }>(async (scene) => {
  typeOf(scene.declareProps({ any: 1 }).any).is<number>(true);
  scene.emit('anything', 1);
  scene.expose({ anything: (value) => value });
  // @ts-expect-error -- a misspelt key
  scene.setState({ clikcs: 1 });
});

export const untyped = defineScene((scene) => {
  typeOf(scene.props.anything).is<unknown>(true);
  return 5;
});
typeOf(untyped).is<(scene: Scene) => number>(true);

// @ts-expect-error -- a misspelt part
defineScene<{ prosp: Props }>(() => {});
