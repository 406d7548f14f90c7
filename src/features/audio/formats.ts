// `canPlayType()` must answer at once, so the page is asked about the common formats at the start.

/** For each container, its types. The first is the one that the page is asked about. */
const CONTAINERS = [
  ['audio/mpeg', 'audio/mp3'],
  ['audio/wav', 'audio/x-wav', 'audio/wave'],
  ['audio/mp4', 'audio/x-m4a'],
  ['audio/aac'],
  ['audio/flac'],
  ['audio/ogg', 'application/ogg'],
  ['audio/webm'],
  ['video/mp4', 'video/x-m4v'],
  ['video/webm'],
];

/** For each codec, how its names begin, and a type that has it. */
const CODECS: [starts: string[], type: string][] = [
  [['mp3'], 'audio/mpeg'],
  [['1'], 'audio/wav; codecs="1"'],
  [['mp4a', 'aac'], 'audio/mp4; codecs="mp4a.40.2"'],
  [['flac'], 'audio/flac'],
  [['vorbis'], 'audio/webm; codecs="vorbis"'],
  [['opus'], 'audio/webm; codecs="opus"'],
  [['avc1', 'avc3'], 'video/mp4; codecs="avc1.42E01E"'],
  [['vp8'], 'video/webm; codecs="vp8"'],
  [['vp9', 'vp09'], 'video/webm; codecs="vp9"'],
  [['av01'], 'video/mp4; codecs="av01.0.05M.08"'],
];

export const FORMAT_PROBES = [
  ...CONTAINERS.map(([type]) => type!),
  ...CODECS.map(([, type]) => type),
];

/** `playable` holds those of `FORMAT_PROBES` that the page can play. */
export function canPlayType(type: string, playable: readonly string[]): '' | 'maybe' | 'probably' {
  const [container = '', parameters = ''] = type.toLowerCase().split(';');
  const [asked] = CONTAINERS.find((types) => types.includes(container.trim())) ?? [];
  if (!asked || !playable.includes(asked)) return '';
  const codecs = parameters.match(/codecs\s*=(.*)/)?.[1]!.match(/[\w.-]+/g);
  if (!codecs) return 'maybe';
  const isPlayable = (codec: string): boolean =>
    CODECS.some(
      ([starts, probe]) => starts.includes(codec.split('.')[0]!) && playable.includes(probe),
    );
  return codecs.every(isPlayable) ? 'probably' : '';
}
