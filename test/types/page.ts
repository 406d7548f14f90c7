// Compiled with a page's globals, and never run.
import { WorkerCanvasElement, type StateChangeEvent } from 'worker-canvas-element';
import type { WorkerCanvasAttributes } from 'worker-canvas-element/jsx';
import { pipe, spawn } from 'worker-canvas-element/threads';
import type scene from './scene.js';
import type { annotated, declared, Game, inferred, stateOnly, untyped } from './scene.js';
import { typeOf } from './type-of.js';

const game = document.querySelector<WorkerCanvasElement<typeof scene>>('worker-canvas')!;

game.props = { radius: 1, label: 'a' };
game.props = { ...game.props, label: 'b' };
game.props = '{ "radius": 1 }';
game.props = null;
typeOf(game.props.radius).is<number | undefined>(true);
// @ts-expect-error -- a misspelt prop
game.props = { raduis: 1 };
// @ts-expect-error -- a prop of the wrong type
game.props = { radius: 'big' };
// @ts-expect-error -- the same, in a template's attributes
export const attributes: WorkerCanvasAttributes<typeof scene> = { props: { radius: 'big' } };

typeOf(game.state.clicks).is<number>(true);
// @ts-expect-error -- a misspelt key
typeOf(game.state.clikcs);
// @ts-expect-error -- the scene owns the state
game.state.clicks = 1;

typeOf(await game.call('add', [1, 2], { timeout: 5 })).is<number>(true);
typeOf(await game.call('add', [1, 2] as const)).is<number>(true);
typeOf(game.call('reset')).is<Promise<void>>(true);
typeOf(game.call('load', ['a'])).is<Promise<ArrayBuffer>>(true);
game.call('load');
// @ts-expect-error -- a misspelt method
game.call('ad', [1, 2]);
// @ts-expect-error -- no arguments
game.call('add');
// @ts-expect-error -- the wrong argument
game.call('add', [1, '2']);
// @ts-expect-error -- too many arguments
game.call('reset', [1]);
// @ts-expect-error -- the contract gives the result
game.call<string>('add', [1, 2]);

game.addEventListener('clicks-change', ({ detail }) => typeOf(detail).is<number>(true));
game.addEventListener('high-score-change', ({ detail }) => typeOf(detail).is<number>(true));
game.addEventListener('player-id-change', ({ detail }) => typeOf(detail).is<string>(true));
game.addEventListener('p2-name-change', ({ detail }) => typeOf(detail).is<string>(true));
game.addEventListener('scored', ({ detail }) => typeOf(detail.points).is<number>(true));
game.addEventListener('statechange', ({ state }) => typeOf(state.clicks).is<number>(true));
game.addEventListener('statechange', (event: StateChangeEvent) => event.changed);
game.addEventListener('error', ({ error }) => error.code === 'blocked', { once: true });
game.addEventListener('pointerdown', ({ pointerId }) => typeOf(pointerId).is<number>(true));
game.addEventListener('game-over', { handleEvent() {} });
game.addEventListener(location.hash, (event) => event.type);
game.removeEventListener('scored', (event: CustomEvent<{ points: number }>) => event);
// @ts-expect-error -- a misspelt event
game.addEventListener('scroed', () => {});
// @ts-expect-error -- the name of a key's event is in kebab case
game.addEventListener('highScore-change', () => {});
// @ts-expect-error -- the wrong detail
game.addEventListener('scored', (event: CustomEvent<string>) => event);
// @ts-expect-error -- the wrong value
game.removeEventListener('clicks-change', (event: CustomEvent<string>) => event);
// @ts-expect-error -- a misspelt key
game.addEventListener('statechange', ({ changed }) => changed.includes('clikcs'));

// A typed element goes wherever an element does, and an untyped one takes a type by a cast.
export const asUntyped: WorkerCanvasElement = game;
export const asElement: HTMLElement = game;
export const created = document.createElement('worker-canvas') as WorkerCanvasElement<typeof scene>;
await pipe([await spawn(() => 1), 'default'], [game, 'add']);

// Each way to name a contract.
declare function clicksOf<Setup>(): WorkerCanvasElement<Setup>['state'];
typeOf(clicksOf<Game>().clicks).is<number>(true);
typeOf(clicksOf<typeof import('./scene.js')>().clicks).is<number>(true);
typeOf(clicksOf<typeof annotated>().clicks).is<number>(true);
typeOf(clicksOf<typeof inferred>().clicks).is<number>(true);
typeOf(clicksOf<typeof declared>().clicks).is<number>(true);
typeOf(clicksOf<typeof untyped>().clicks).is<unknown>(true);
typeOf(clicksOf<() => void>().clicks).is<unknown>(true);

class GameElement extends WorkerCanvasElement<typeof scene> {
  double = (): Promise<number> => this.call('add', [this.state.clicks, this.state.clicks]);
}
GameElement.define('my-game');
// @ts-expect-error -- a misspelt method
new GameElement().call('ad');

// The parts that a contract leaves out stay as loose as they are with none.
const partly = new WorkerCanvasElement<typeof stateOnly>();
partly.props = { anything: 1 };
typeOf(await partly.call<string>('anything', [1])).is<string>(true);
partly.addEventListener('anything', ({ detail }) => detail.anything);
partly.addEventListener('anything', (event: CustomEvent<string>) => event);
// @ts-expect-error -- a misspelt key
partly.addEventListener('clikcs-change', () => {});

const plain = new WorkerCanvasElement();
typeOf(plain.props).is<object>(true);
typeOf(plain.state).is<Readonly<Record<string, unknown>>>(true);
typeOf(await plain.call('anything')).is<unknown>(true);
typeOf(await plain.call(JSON.parse('""'))).is<unknown>(true);
typeOf(null! as Parameters<typeof plain.call>[0]).is<string>(true);
typeOf(null! as Parameters<typeof plain.addEventListener>[0]).is<string>(true);
plain.addEventListener(location.hash, (event) => event.detail);

// `instanceof` leaves the scene unknown.
const node: Node = document.body;
if (node instanceof WorkerCanvasElement) {
  typeOf(node.state.clicks).is<unknown>(true);
  typeOf(await node.call('anything')).is<unknown>(true);
  node.addEventListener('anything', ({ detail }) => detail.anything);
}
