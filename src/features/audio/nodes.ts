// The part of Web Audio that a scene has. The worker builds its classes from this table, and the
// page refuses whatever is not in it.

export interface NodeKind {
  /** The context's method that makes one. */
  factory?: string;
  /** Each `AudioParam`, with its first value. */
  params?: Record<string, number>;
  /** Each property that can be set, with its first value. */
  fields?: Record<string, unknown>;
  methods?: string[];
  /** The options that the factory takes as arguments, in order. */
  arguments?: string[];
  inputs?: number;
  outputs?: number;
}

const SCHEDULED = { inputs: 0, methods: ['start', 'stop'] };
const CLAMPED = { channelCountMode: 'clamped-max' };
const POSITION = { positionX: 0, positionY: 0, positionZ: 0 };

export const NODES = {
  AnalyserNode: {
    factory: 'createAnalyser',
    fields: { fftSize: 2048, minDecibels: -100, maxDecibels: -30, smoothingTimeConstant: 0.8 },
  },
  AudioBufferSourceNode: {
    ...SCHEDULED,
    factory: 'createBufferSource',
    params: { playbackRate: 1, detune: 0 },
    fields: { buffer: null, loop: false, loopStart: 0, loopEnd: 0 },
  },
  AudioDestinationNode: { outputs: 0, fields: { channelCountMode: 'explicit' } },
  AudioListener: {
    params: { ...POSITION, forwardX: 0, forwardY: 0, forwardZ: -1, upX: 0, upY: 1, upZ: 0 },
  },
  AudioWorkletNode: {},
  BiquadFilterNode: {
    factory: 'createBiquadFilter',
    params: { frequency: 350, detune: 0, Q: 1, gain: 0 },
    fields: { type: 'lowpass' },
  },
  ChannelMergerNode: {
    factory: 'createChannelMerger',
    arguments: ['numberOfInputs'],
    inputs: 6,
    fields: { channelCount: 1, channelCountMode: 'explicit' },
  },
  ChannelSplitterNode: {
    factory: 'createChannelSplitter',
    arguments: ['numberOfOutputs'],
    outputs: 6,
    fields: { channelCount: 6, channelCountMode: 'explicit', channelInterpretation: 'discrete' },
  },
  ConstantSourceNode: { ...SCHEDULED, factory: 'createConstantSource', params: { offset: 1 } },
  ConvolverNode: {
    factory: 'createConvolver',
    fields: { ...CLAMPED, normalize: true, buffer: null },
  },
  DelayNode: { factory: 'createDelay', arguments: ['maxDelayTime'], params: { delayTime: 0 } },
  DynamicsCompressorNode: {
    factory: 'createDynamicsCompressor',
    params: { threshold: -24, knee: 30, ratio: 12, attack: 0.003, release: 0.25 },
    fields: CLAMPED,
  },
  GainNode: { factory: 'createGain', params: { gain: 1 } },
  IIRFilterNode: { factory: 'createIIRFilter', arguments: ['feedforward', 'feedback'] },
  MediaElementAudioSourceNode: {
    factory: 'createMediaElementSource',
    arguments: ['mediaElement'],
    inputs: 0,
  },
  OscillatorNode: {
    ...SCHEDULED,
    factory: 'createOscillator',
    params: { frequency: 440, detune: 0 },
    fields: { type: 'sine' },
    methods: [...SCHEDULED.methods, 'setPeriodicWave'],
  },
  PannerNode: {
    factory: 'createPanner',
    params: { ...POSITION, orientationX: 1, orientationY: 0, orientationZ: 0 },
    fields: {
      ...CLAMPED,
      panningModel: 'equalpower',
      distanceModel: 'inverse',
      refDistance: 1,
      maxDistance: 10_000,
      rolloffFactor: 1,
      coneInnerAngle: 360,
      coneOuterAngle: 360,
      coneOuterGain: 0,
    },
  },
  PeriodicWave: {},
  StereoPannerNode: { factory: 'createStereoPanner', params: { pan: 0 }, fields: CLAMPED },
  WaveShaperNode: { factory: 'createWaveShaper', fields: { curve: null, oversample: 'none' } },
} satisfies Record<string, NodeKind>;

export type NodeType = keyof typeof NODES;

export const kindOf = (type: NodeType): NodeKind => NODES[type];

/** The properties that every node has. */
export const NODE_FIELDS = {
  channelCount: 2,
  channelCountMode: 'max',
  channelInterpretation: 'speakers',
};

export const NODE_METHODS = ['connect', 'disconnect'];

export const PARAM_METHODS = [
  'setValueAtTime',
  'linearRampToValueAtTime',
  'exponentialRampToValueAtTime',
  'setTargetAtTime',
  'setValueCurveAtTime',
  'cancelScheduledValues',
  'cancelAndHoldAtTime',
] as const;

export type ParamMethod = (typeof PARAM_METHODS)[number];

/** What an analyser can be asked, with the size of each answer's values. */
export const ANALYSES = {
  getByteFrequencyData: Uint8Array,
  getFloatFrequencyData: Float32Array,
  getByteTimeDomainData: Uint8Array,
  getFloatTimeDomainData: Float32Array,
};

export type Analysis = keyof typeof ANALYSES;
