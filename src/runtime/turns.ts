import { Gate } from '../shared/gate.js';

/** Keeps back what makes sense only to a scene that has been set up, and keeps it in order. */
export class Turns {
  readonly #news = new Gate();
  readonly #work = new Gate();
  readonly #releaseNews = this.#news.hold();
  readonly #releaseWork = this.#work.hold();
  readonly #catchUp: () => void;

  /** `catchUp` applies the layout and the input that are waiting, so that work sees them. */
  constructor(catchUp: () => void) {
    this.#catchUp = catchUp;
  }

  get isSetUp(): boolean {
    return this.#news.isOpen;
  }

  /** Runs `work` once the scene is set up and has drawn its first frame. */
  wait(work: () => void): void {
    this.#work.pass(() => {
      this.#catchUp();
      work();
    });
  }

  /** As `wait`, for work that has an answer or may throw. */
  take<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    return new Promise((resolve) => this.wait(() => resolve((async () => work())())));
  }

  /** Runs `work` now, unless that would overtake work that is waiting. */
  behindWaiting(work: () => void): void {
    if (this.#work.hasWaiting) this.#work.pass(work);
    else work();
  }

  /** Runs `fire` once the scene has had the chance to listen, and before its first frame. */
  announce(fire: () => void): void {
    this.#news.pass(fire);
  }

  open(drawFirstFrame: () => void): void {
    this.#releaseNews();
    drawFirstFrame();
    this.#releaseWork();
  }
}
