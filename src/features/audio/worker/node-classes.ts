// A class for each kind of node. Most need nothing but their row of the table.
import { reportUnsupported } from '../../dom/host.js';
import { ANALYSES, kindOf, NODES, type Analysis, type NodeType } from '../nodes.js';
import { AudioNode, CALL, defineFields, FIELDS, GraphObject, type Options } from './node.js';
import { AudioParam } from './param.js';
import { defineHandler, encode, REFER, REMOTE, seconds, type Owner } from './stand-in.js';

export type NodeClass = new (context: Owner, options?: Options) => GraphObject;

/** Sets three parameters, such as `positionX`, `positionY` and `positionZ`. */
function setVector(owner: object, name: string, values: number[]): void {
  [...'XYZ'].forEach((axis, at) => (Reflect.get(owner, name + axis).value = values[at]));
}

export class AudioScheduledSourceNode extends AudioNode {
  static {
    defineHandler(this, 'ended');
  }

  #hasStarted = false;

  start(when = 0, offset = 0, duration?: number): void {
    if (this.#hasStarted) throw new DOMException('A source starts only once.', 'InvalidStateError');
    const times = duration === undefined ? [when, offset] : [when, offset, duration];
    const args = times.map((time) => seconds(time, 'start()'));
    const remote = this.context[REMOTE];
    const { id } = this[REFER]();
    this.#hasStarted = true;
    // A buffer is often filled after it has been given to its source.
    encode(this[FIELDS].buffer, remote);
    this[CALL]('start', args);
    remote.sources.set(id, () => {
      remote.sources.delete(id);
      this.dispatchEvent(new Event('ended'));
    });
  }

  stop(when = 0): void {
    if (!this.#hasStarted)
      throw new DOMException('The source has not started.', 'InvalidStateError');
    this[CALL]('stop', [seconds(when, 'stop()')]);
  }
}

class OscillatorNode extends AudioScheduledSourceNode {
  constructor(context: Owner, { periodicWave, type, ...options }: Options = {}) {
    super(context, 'OscillatorNode', periodicWave ? options : { type, ...options });
    if (periodicWave) this.setPeriodicWave(periodicWave);
  }

  setPeriodicWave(wave: unknown): void {
    this[FIELDS].type = 'custom';
    this[CALL]('setPeriodicWave', [wave]);
  }
}

/** The page cannot answer at once, so each reading gives the last answer, and asks for the next. */
class AnalyserNode extends AudioNode {
  static {
    for (const analysis of Object.keys(ANALYSES) as Analysis[]) {
      Reflect.set(this.prototype, analysis, function (this: AnalyserNode, into: Float32Array) {
        this.#read(analysis, into);
      });
    }
  }

  static readonly #SILENCE: Record<Analysis, number> = {
    getByteFrequencyData: 0,
    getFloatFrequencyData: -Infinity,
    getByteTimeDomainData: 128,
    getFloatTimeDomainData: 0,
  };

  readonly #answers = new Map<Analysis, Uint8Array | Float32Array>();
  readonly #asking = new Set<Analysis>();

  constructor(context: Owner, options?: Options) {
    super(context, 'AnalyserNode', options);
  }

  get frequencyBinCount(): number {
    return (Reflect.get(this, 'fftSize') as number) / 2;
  }

  #read(analysis: Analysis, into: Float32Array): void {
    const answer = this.#answers.get(analysis);
    if (answer) into.set(answer.subarray(0, into.length));
    else into.fill(AnalyserNode.#SILENCE[analysis]);
    if (this.#asking.has(analysis)) return;
    this.#asking.add(analysis);
    this.context[REMOTE].call('analyse', [this[REFER]().id, analysis]).then(
      (next) => {
        this.#answers.set(analysis, next);
        this.#asking.delete(analysis);
      },
      // The scene has ended, or the page has reported why it has no such node.
      () => {},
    );
  }
}

class PannerNode extends AudioNode {
  constructor(context: Owner, options?: Options) {
    super(context, 'PannerNode', options);
  }

  setPosition(...position: number[]): void {
    setVector(this, 'position', position);
  }

  setOrientation(...orientation: number[]): void {
    setVector(this, 'orientation', orientation);
  }
}

class AudioListener extends GraphObject {
  constructor(context: Owner) {
    super(context, 'AudioListener');
  }

  setPosition(...position: number[]): void {
    setVector(this, 'position', position);
  }

  setOrientation(...forwardAndUp: number[]): void {
    setVector(this, 'forward', forwardAndUp);
    setVector(this, 'up', forwardAndUp.slice(3));
  }
}

class AudioDestinationNode extends AudioNode {
  readonly maxChannelCount = 2;

  constructor(context: Owner) {
    super(context, 'AudioDestinationNode');
  }
}

class MediaElementAudioSourceNode extends AudioNode {
  readonly mediaElement: unknown;

  constructor(context: Owner, options: Options = {}) {
    super(context, 'MediaElementAudioSourceNode', options);
    this.mediaElement = options.mediaElement;
  }
}

/** Only the processor knows its parameters, so this has whichever it is asked for. */
class WorkletParams extends Map<string, AudioParam> {
  readonly #node: AudioNode;

  constructor(node: AudioNode) {
    super();
    this.#node = node;
  }

  override get(name: string): AudioParam {
    if (!this.has(name)) this.set(name, new AudioParam(this.#node.context, this.#node, name, 0));
    return super.get(name)!;
  }
}

class AudioWorkletNode extends AudioNode {
  readonly parameters = new WorkletParams(this);
  readonly port: MessagePort;

  constructor(context: Owner, name: string, options: Options = {}) {
    const { port1, port2 } = new MessageChannel();
    const { numberOfInputs, numberOfOutputs } = options;
    const extras = { name: `${name}`, options: structuredClone(options) };
    super(context, 'AudioWorkletNode', { numberOfInputs, numberOfOutputs }, extras);
    this.port = port1;
    context[REMOTE].send(['bridge', this[REFER]().id, port2], [port2]);
  }
}

/** It cannot call back for samples, so it lets sound through, and the rest of the graph is heard. */
export class ScriptProcessorNode extends AudioNode {
  static {
    defineHandler(this, 'audioprocess');
  }

  readonly bufferSize: number;

  constructor(context: Owner, bufferSize: number) {
    super(context, 'GainNode');
    this.bufferSize = bufferSize;
  }

  override addEventListener(): void {
    reportUnsupported('ScriptProcessorNode', 'Use an AudioWorkletNode, or fill an AudioBuffer.');
  }
}

function plainClass(type: NodeType): NodeClass {
  const isSource = kindOf(type).methods?.includes('start');
  const NodeBase = isSource ? AudioScheduledSourceNode : AudioNode;
  const Base: typeof GraphObject = type === 'PeriodicWave' ? GraphObject : NodeBase;
  return class extends Base {
    constructor(context: Owner, options?: Options) {
      super(context, type, options);
    }
  };
}

const SPECIAL_CLASSES: Partial<Record<NodeType, unknown>> = {
  AnalyserNode,
  AudioDestinationNode,
  AudioListener,
  AudioWorkletNode,
  MediaElementAudioSourceNode,
  OscillatorNode,
  PannerNode,
};

export const NODE_CLASSES = Object.fromEntries(
  (Object.keys(NODES) as NodeType[]).map((type) => {
    const Class = (SPECIAL_CLASSES[type] as NodeClass | undefined) ?? plainClass(type);
    defineFields(Class, kindOf(type).fields ?? {});
    return [type, Class];
  }),
) as Record<NodeType, NodeClass>;

for (const { prototype } of [NODE_CLASSES.BiquadFilterNode, NODE_CLASSES.IIRFilterNode]) {
  prototype.getFrequencyResponse = (): void =>
    reportUnsupported(
      'getFrequencyResponse()',
      'The filter is on the page, which cannot answer at once.',
    );
}
