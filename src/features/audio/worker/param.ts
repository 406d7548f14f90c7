import {
  AutomationEventList,
  createCancelAndHoldAutomationEvent as holdEvent,
  createCancelScheduledValuesAutomationEvent as cancelEvent,
  createExponentialRampToValueAutomationEvent as exponentialEvent,
  createLinearRampToValueAutomationEvent as linearEvent,
  createSetTargetAutomationEvent as targetEvent,
  createSetValueAutomationEvent as valueEvent,
  createSetValueCurveAutomationEvent as curveEvent,
} from 'automation-events';
import type { ParamMethod } from '../nodes.js';
import type { Reference } from '../protocol.js';
import { finite, REFER, REMOTE, seconds, type Owner, type StandIn } from './stand-in.js';

const MAX_FLOAT = 3.4028234663852886e38;

/** Sends its automation to the page, and follows it here too, so that `value` can be read at once. */
export class AudioParam implements StandIn {
  readonly defaultValue: number;
  readonly minValue = -MAX_FLOAT;
  readonly maxValue = MAX_FLOAT;

  readonly #context: Owner;
  /** Held, so that the page keeps the node for as long as code has only its parameter. */
  readonly #node: StandIn;
  readonly #name: string;
  readonly #timeline: AutomationEventList;

  constructor(context: Owner, node: StandIn, name: string, defaultValue: number) {
    this.defaultValue = Math.fround(defaultValue);
    this.#context = context;
    this.#node = node;
    this.#name = name;
    this.#timeline = new AutomationEventList(defaultValue);
  }

  get value(): number {
    return Math.fround(this.#timeline.getValue(this.#context.currentTime));
  }

  set value(value: number) {
    const number = finite(value, this.#name);
    this.#timeline.add(valueEvent(number, this.#forgetPast()));
    this.#send('value', [number]);
  }

  setValueAtTime(value: number, time: number): this {
    const args = this.#check(value, time);
    this.#timeline.add(valueEvent(args[0], this.#notBeforeNow(args[1])));
    return this.#send('setValueAtTime', args);
  }

  linearRampToValueAtTime(value: number, time: number): this {
    const args = this.#check(value, time);
    this.#timeline.add(linearEvent(args[0], this.#beginRamp(args[1])));
    return this.#send('linearRampToValueAtTime', args);
  }

  exponentialRampToValueAtTime(value: number, time: number): this {
    const args = this.#check(value, time);
    if (args[0] === 0) throw new RangeError('An exponential ramp cannot reach 0. Aim at 0.0001.');
    this.#timeline.add(exponentialEvent(args[0], this.#beginRamp(args[1])));
    return this.#send('exponentialRampToValueAtTime', args);
  }

  setTargetAtTime(target: number, time: number, timeConstant: number): this {
    const [value, start] = this.#check(target, time);
    const constant = seconds(timeConstant, this.#name);
    const at = this.#notBeforeNow(start);
    this.#timeline.add(constant > 0 ? targetEvent(value, at, constant) : valueEvent(value, at));
    return this.#send('setTargetAtTime', [value, start, constant]);
  }

  setValueCurveAtTime(values: Iterable<number>, time: number, duration: number): this {
    const curve = Float32Array.from(values, (value) => finite(value, this.#name));
    if (curve.length < 2) throw new DOMException('A curve needs two values.', 'InvalidStateError');
    const [start, length] = [seconds(time, this.#name), seconds(duration, this.#name)];
    this.#timeline.add(curveEvent(curve, this.#notBeforeNow(start), length));
    return this.#send('setValueCurveAtTime', [curve, start, length]);
  }

  cancelScheduledValues(time: number): this {
    const from = seconds(time, this.#name);
    this.#timeline.add(cancelEvent(this.#notBeforeNow(from)));
    return this.#send('cancelScheduledValues', [from]);
  }

  cancelAndHoldAtTime(time: number): this {
    const from = seconds(time, this.#name);
    const at = this.#notBeforeNow(from);
    const held = this.#timeline.getValue(at);
    try {
      this.#timeline.add(holdEvent(at));
    } catch {
      // The list cannot cut short a ramp that follows a target, though it has dropped the ramp.
      this.#timeline.add(valueEvent(held, at));
    }
    return this.#send('cancelAndHoldAtTime', [from], held);
  }

  [REFER](): Reference {
    return { ...this.#node[REFER](this.#context[REMOTE]), param: this.#name };
  }

  #check(value: unknown, time: unknown): [value: number, time: number] {
    return [finite(value, this.#name), seconds(time, this.#name)];
  }

  #notBeforeNow(time: number): number {
    return Math.max(time, this.#forgetPast());
  }

  /** A ramp with nothing before it starts from now. Returns when it ends. */
  #beginRamp(time: number): number {
    const now = this.#forgetPast();
    if (this.#timeline[Symbol.iterator]().next().done)
      this.#timeline.add(valueEvent(this.defaultValue, now));
    return Math.max(time, now);
  }

  /** Keeps the timeline short for code that sets a value on every frame. Returns the time. */
  #forgetPast(): number {
    const now = this.#context.currentTime;
    // The list drops past events only while it has one to come.
    this.#timeline.add(valueEvent(0, Number.MAX_VALUE));
    this.#timeline.flush(now);
    this.#timeline.add(cancelEvent(Number.MAX_VALUE));
    return now;
  }

  #send(method: ParamMethod | 'value', args: unknown[], held?: number): this {
    this.#context[REMOTE].send(['automate', this[REFER](), method, args, held]);
    return this;
  }
}
