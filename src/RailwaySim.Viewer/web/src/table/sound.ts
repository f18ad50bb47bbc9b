import type { TableFrame } from "./protocol";

const inchesABeat = 3;
const mostBeatsASecond = 12;
/** In seconds. */
const beatLength = 0.16;

/** The exhaust beat of the fastest train, made from noise so that the page needs no sound file. */
export class Sound {
  // A browser lets a page make sound only after a click, so this is made when the user turns the sound on.
  private readonly audio = new AudioContext();
  private readonly beat = this.makeBeat();
  private readonly output = new BiquadFilterNode(this.audio, { type: "bandpass", frequency: 900, Q: 0.6 });
  private lastBeatAt = -Infinity;

  constructor() {
    this.output.connect(this.audio.destination);
  }

  follow({ clock, trains }: TableFrame): void {
    if (clock.isPaused || clock.isOver) return;
    const speed = trains.reduce((fastest, train) => Math.max(fastest, train.speed), 0);
    const beatsASecond = Math.min(speed / inchesABeat, mostBeatsASecond);
    const now = performance.now() / 1000;
    if (speed === 0 || now - this.lastBeatAt < 1 / beatsASecond) return;
    this.lastBeatAt = now;
    const source = new AudioBufferSourceNode(this.audio, { buffer: this.beat });
    source.connect(this.output);
    source.start();
  }

  close(): void {
    void this.audio.close();
  }

  private makeBeat(): AudioBuffer {
    const { sampleRate } = this.audio;
    const length = Math.round(beatLength * sampleRate);
    const fadingNoise = Float32Array.from({ length }, (_, sample) => (Math.random() - 0.5) * (1 - sample / length) ** 2);
    const buffer = new AudioBuffer({ length, sampleRate });
    buffer.copyToChannel(fadingNoise, 0);
    return buffer;
  }
}
