/** A gamepad, as the page last read it. */
export interface SceneGamepad {
  readonly index: number;
  readonly id: string;
  readonly mapping: string;
  /** Once false, the axes and buttons are at rest. */
  readonly connected: boolean;
  readonly axes: readonly number[];
  readonly buttons: readonly Readonly<{ pressed: boolean; touched: boolean; value: number }>[];
}

export type GamepadsProtocol = {
  toPage: {
    /** From now on, send the pads whenever they change. */
    watch(): void;
  };
  toScene: { update(pads: SceneGamepad[]): void };
};
