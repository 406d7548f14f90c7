// The rules. A slab has a `level`, and spans `[from, to]` along each of `x` and `z`.

/** The slabs that are there before the game starts. */
const BASE = 14;
/** How far a slab slides to each side of the one below. */
const REACH = 1.15;
/** A slab that lands this near counts as square on. */
const GRACE = 0.04;
const GRAVITY = 60;

export class Tower {
  slabs = Array.from({ length: BASE }, (_, level) => ({ level, x: [-0.5, 0.5], z: [-0.5, 0.5] }));
  /** What has been cut off, on its way down. */
  offcuts = [];
  sliding = undefined;
  hasFallen = false;
  /** The level that the view is on. */
  view = BASE;

  #phase = 0;

  get height() {
    return this.slabs.length - BASE;
  }

  get #axis() {
    return this.height % 2 ? 'z' : 'x';
  }

  addSlab() {
    this.sliding = { ...this.slabs.at(-1), level: this.slabs.length };
    this.#phase = 0;
    this.advance(0);
  }

  advance(seconds) {
    this.view += (this.slabs.length - this.view) * Math.min(1, seconds * 5);
    for (const offcut of this.offcuts) {
      offcut.speed += GRAVITY * seconds;
      offcut.level -= offcut.speed * seconds;
    }
    this.offcuts = this.offcuts.filter(({ level }) => level > this.view - 30);
    if (!this.sliding) return;
    this.#phase += seconds * (1.3 + this.height * 0.04);
    const shift = -REACH * Math.cos(this.#phase);
    this.sliding[this.#axis] = this.slabs.at(-1)[this.#axis].map((edge) => edge + shift);
  }

  /** Keeps as much of the sliding slab as has something under it. Returns whether that is all. */
  drop() {
    const [axis, slab] = [this.#axis, this.sliding];
    const [from, to] = slab[axis];
    const [left, right] = this.slabs.at(-1)[axis];
    const isPerfect = Math.abs(from - left) < GRACE;
    this.hasFallen = to <= left || from >= right;

    if (!isPerfect) {
      const isBehind = from < left;
      const span = isBehind ? [from, Math.min(to, left)] : [Math.max(from, right), to];
      this.offcuts.push({ ...slab, [axis]: span, shade: slab.level, speed: 0, isBehind });
    }
    if (this.hasFallen) {
      this.sliding = undefined;
    } else {
      const kept = isPerfect ? [left, right] : [Math.max(from, left), Math.min(to, right)];
      this.slabs.push({ ...slab, [axis]: kept });
      this.addSlab();
    }
    return isPerfect;
  }
}
