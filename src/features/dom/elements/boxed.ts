import { host } from '../host.js';
import { ELEMENT_REQUESTS, NO_BOX, type Box } from '../model.js';
import { ParentNode } from '../tree/parent-node.js';

const boxOf = (element: object): Box => host.boxOf(element);

/** The side of an element that has a place on the screen. The host knows all of it. */
export abstract class Boxed extends ParentNode {
  static {
    for (const name of ELEMENT_REQUESTS) {
      Reflect.set(this.prototype, name, function (this: Boxed, ...args: unknown[]) {
        return host.request(this, name, args);
      });
    }
  }

  get offsetParent(): object | null {
    return host.offsetParentOf(this);
  }

  get offsetLeft(): number {
    return Math.round(boxOf(this).offset.x);
  }

  get offsetTop(): number {
    return Math.round(boxOf(this).offset.y);
  }

  get offsetWidth(): number {
    return Math.round(boxOf(this).offset.width);
  }

  get offsetHeight(): number {
    return Math.round(boxOf(this).offset.height);
  }

  get clientLeft(): number {
    return Math.round(boxOf(this).client.x);
  }

  get clientTop(): number {
    return Math.round(boxOf(this).client.y);
  }

  get clientWidth(): number {
    return Math.round(boxOf(this).client.width);
  }

  get clientHeight(): number {
    return Math.round(boxOf(this).client.height);
  }

  get scrollLeft(): number {
    return boxOf(this).scroll.x;
  }

  set scrollLeft(left: number) {
    host.request(this, 'scrollTo', [{ left }]);
  }

  get scrollTop(): number {
    return boxOf(this).scroll.y;
  }

  set scrollTop(top: number) {
    host.request(this, 'scrollTo', [{ top }]);
  }

  get scrollWidth(): number {
    return Math.round(boxOf(this).scroll.width);
  }

  get scrollHeight(): number {
    return Math.round(boxOf(this).scroll.height);
  }

  getBoundingClientRect(): DOMRect {
    return DOMRect.fromRect(boxOf(this).rect);
  }

  getClientRects(): DOMRect[] {
    return this.checkVisibility() ? [this.getBoundingClientRect()] : [];
  }

  checkVisibility(): boolean {
    return boxOf(this) !== NO_BOX;
  }
}
