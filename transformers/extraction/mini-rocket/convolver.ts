// MiniRocket's side of the WebAssembly kernel.

import { miniRocketModule } from "../../../src/wasm/generated/mini-rocket.js";
import { Layout } from "../../../src/wasm/layout.js";
import { type Dilation, KERNEL_COUNT, KERNEL_LENGTH, kernelTaps, REACH } from "./kernels.js";

/** The most channels that one kernel sums. */
export const MOST_CHANNELS = KERNEL_LENGTH;
/** A kernel as the module reads it: three taps, the number of channels, and the channels. */
const KERNEL_INTS = 4 + MOST_CHANNELS;
/** How far the module may run past the end of an array. */
const SPARE = 4;

/** One array for each channel, all of one length. */
export type Channels = readonly Float64Array[];

/** The series and its nine-tap sums in the module's memory. All who use that memory must write it afresh. */
class Workspace {
  readonly layout = new Layout();
  /** The addresses of the first channel's first value and first sum, and of one kernel's outputs. */
  readonly series: number;
  readonly sums: number;
  readonly outputs: number;
  /** The bytes from one channel to the next. */
  readonly pitch: number;
  private readonly margin: number;

  constructor(channelCount: number, longest: number, widestDilation: number) {
    this.margin = REACH * widestDilation + SPARE;
    const span = 2 * (Math.ceil(longest / 2) + this.margin);
    this.pitch = 8 * span;
    this.series = this.layout.doubles(channelCount * span) + 8 * this.margin;
    this.sums = this.layout.doubles(channelCount * span);
    this.outputs = this.layout.doubles(longest + SPARE);
  }

  write(f64: Float64Array, channels: Channels): void {
    for (const [channel, values] of channels.entries()) {
      const at = (this.series + channel * this.pitch) / 8;
      f64.fill(0, at - this.margin, at + values.length + this.margin).set(values, at);
    }
  }

  sumTaps({ sumTaps }: Module["exports"], channels: Channels, dilation: number): void {
    for (const [channel, { length }] of channels.entries()) {
      const offset = channel * this.pitch;
      sumTaps(this.series + offset, length, dilation, this.sums + offset);
    }
  }
}

type Module = ReturnType<typeof miniRocketModule.open>;

/** One kernel's whole output, summed over the channels. It is a view that the module's next use overwrites. */
export function convolve(channels: Channels, taps: readonly number[], dilation: number): Float64Array {
  const [{ length }] = channels;
  const space = new Workspace(channels.length, length, dilation);
  const kernel = space.layout.ints(KERNEL_INTS);
  const { exports, f64, i32 } = miniRocketModule.open(space.layout.bytes);
  i32.set([...taps, channels.length, ...channels.keys()], kernel / 4);
  space.write(f64, channels);
  space.sumTaps(exports, channels, dilation);
  exports.convolve(space.series, space.sums, space.pitch, kernel, dilation, length, space.outputs);
  return f64.subarray(space.outputs / 8, space.outputs / 8 + length);
}

export interface Bank {
  readonly dilations: readonly Dilation[];
  /** For each dilation and kernel, the channels that it sums; empty if there is only one. */
  readonly channels: readonly (readonly number[])[];
  /** By dilation, kernel and feature. */
  readonly biases: readonly number[];
  /** Whether every second kernel leaves out the outputs that reach into the padding. */
  readonly trimsPadding: boolean;
}

/** Computes all features of one series after another. */
export class Convolver {
  private readonly space: Workspace;
  private readonly kernels: Int32Array;
  private readonly biases: Float64Array;
  private readonly addresses: Readonly<Record<"kernels" | "biases" | "features", number>>;
  private readonly module: Module;

  constructor(
    private readonly bank: Bank,
    channelCount: number,
    longest: number,
  ) {
    const { dilations, channels } = bank;
    const taps = kernelTaps();
    this.biases = Float64Array.from(bank.biases);
    this.kernels = new Int32Array(dilations.length * KERNEL_COUNT * KERNEL_INTS);
    for (let kernel = 0; kernel < dilations.length * KERNEL_COUNT; kernel++) {
      const drawn = channels[kernel] ?? [0];
      this.kernels.set([...taps[kernel % KERNEL_COUNT], drawn.length, ...drawn], kernel * KERNEL_INTS);
    }
    this.space = new Workspace(channelCount, longest, dilations[dilations.length - 1].dilation);
    const { layout } = this.space;
    this.addresses = {
      kernels: layout.ints(this.kernels.length),
      biases: layout.doubles(this.biases.length + SPARE),
      features: layout.doubles(this.biases.length + SPARE),
    };
    this.module = miniRocketModule.open(layout.bytes);
  }

  /** A view that the module's next use overwrites. */
  featuresOf(channels: Channels): Float64Array {
    const { space, addresses, bank } = this;
    const { series, sums, pitch, outputs } = space;
    const { exports, f64, i32 } = this.module;
    const [{ length }] = channels;
    i32.set(this.kernels, addresses.kernels / 4);
    f64.set(this.biases, addresses.biases / 8);
    space.write(f64, channels);
    let feature = 0;
    for (const [rank, { dilation, features }] of bank.dilations.entries()) {
      space.sumTaps(exports, channels, dilation);
      const padding = bank.trimsPadding && length > 2 * REACH * dilation ? REACH * dilation : 0;
      for (let kernel = 0; kernel < KERNEL_COUNT; kernel++, feature += features) {
        const skipped = (rank + kernel) % 2 === 1 ? padding : 0;
        exports.kernelFeatures(
          series + 8 * skipped,
          sums + 8 * skipped,
          pitch,
          addresses.kernels + 4 * KERNEL_INTS * (rank * KERNEL_COUNT + kernel),
          dilation,
          length - 2 * skipped,
          outputs,
          addresses.biases + 8 * feature,
          features,
          addresses.features + 8 * feature,
        );
      }
    }
    return f64.subarray(addresses.features / 8, addresses.features / 8 + feature);
  }
}
