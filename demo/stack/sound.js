/** The semitones of two octaves of a pentatonic scale, which the tower climbs. */
const SCALE = [0, 2, 4, 7, 9, 12, 14, 16, 19, 21];
const MIDDLE_C = 261.63;

let audio;

function playNote(semitones, { delay = 0, seconds = 0.6, slide = 1 } = {}) {
  audio ??= new AudioContext();
  const start = audio.currentTime + delay;
  const frequency = MIDDLE_C * 2 ** (semitones / 12);
  const tone = new OscillatorNode(audio, { type: 'triangle', frequency });
  const volume = new GainNode(audio, { gain: 0 });

  tone.frequency.exponentialRampToValueAtTime(frequency * slide, start + seconds);
  volume.gain.setValueAtTime(0, start).linearRampToValueAtTime(0.25, start + 0.01);
  volume.gain.exponentialRampToValueAtTime(0.001, start + seconds);
  tone.connect(volume).connect(audio.destination);
  tone.start(start);
  tone.stop(start + seconds);
}

export function playLanding(height, isPerfect) {
  const note = SCALE[(height - 1) % SCALE.length];
  playNote(note);
  if (isPerfect) playNote(note + 12, { delay: 0.08 });
}

export function playFall() {
  playNote(-5, { seconds: 0.9, slide: 0.4 });
}
