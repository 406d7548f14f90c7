export class SceneProgressEvent extends Event {
  /** From 0 to 1. */
  readonly value: number;

  constructor(value: number) {
    super('progress');
    this.value = value;
  }
}
