// Runs ahead of a sandboxed scene. At full speed, a loop of `postMessage` chokes Firefox and WebKit
// before the page has had one message to count. Held to this pace it does not, and the page's own
// limit stops it.
import { TokenBucket } from '../../shared/token-bucket.js';

// Taken now, since the scene can replace whatever it can reach.
const { apply } = Reflect;

const allowance = new TokenBucket({ burst: 1000, perSecond: 10_000 });
let isThrottled = false;

function waitForTurn(): void {
  while (allowance.available < 1) {
    // Nothing else can hold back a loop that never yields, so this waits by spinning.
  }
  allowance.take();
}

function throttlePosts(owner: object | null): void {
  if (!owner) return;
  const post = Object.getOwnPropertyDescriptor(owner, 'postMessage')?.value;
  if (post) {
    Object.assign(owner, {
      postMessage(...args: unknown[]): void {
        waitForTurn();
        apply(post, this ?? self, args);
      },
    });
  }
  throttlePosts(Object.getPrototypeOf(owner));
}

/** Scenes that share a worker share its allowance. */
export default function throttle(): void {
  if (isThrottled) return;
  isThrottled = true;
  throttlePosts(MessagePort.prototype);
  throttlePosts(self);
}
