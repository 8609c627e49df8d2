import type { Dtype } from "../elements.js";
import { Kernels, type NarrowArray, TILE } from "./plain.js";
import { STORED_BYTES, type StoredExports, StoredSums } from "./stored.js";
import { WASM_BASE64 } from "./wasm.generated.js";

type TileKernel = (values: number, count: number) => void;
type CopyKernel = (values: number, raw: number, count: number) => void;

/** What ../assembly exports. */
interface Exports extends StoredExports {
  logFloat32(raw: number, count: number, eps: number, logOfBase: number): number;
  readonly widenFloat32: CopyKernel;
  readonly widenInt32: CopyKernel;
  readonly widenUInt32: CopyKernel;
  readonly narrowFloat32: CopyKernel;
  readonly narrowWords: CopyKernel;
  areWhole(values: number, count: number, least: number, beyond: number): number;
  readonly square: TileKernel;
  log(values: number, count: number, eps: number, logOfBase: number, isPrecise: number): number;
  divide(at: number, end: number, divisor: number): void;
  sum(at: number, end: number): number;
  addRun(cell: number, at: number, end: number): void;
  addScattered(cells: number, slot: number, at: number, end: number): void;
}

// The memory never grows. After the module's constants come the tile, its slots, its elements as they are stored, and
// a desk for running totals.
const VALUES = 4096;
const SLOTS = VALUES + TILE * 8;
const RAW = SLOTS + TILE * 4;
const STORED = RAW + TILE * 4;
const DESK = STORED + STORED_BYTES;
const DESK_CELLS = 1 << 18;
const PAGE = 1 << 16;

/** The kernels in WebAssembly SIMD. Making them throws where that is missing or forbidden. */
export class SimdKernels extends Kernels {
  override readonly stored: StoredSums;
  private readonly wasm: Exports;
  /** The number of values, while the tile is in `rawFloat32` alone. */
  private narrow = 0;
  private readonly rawFloat32: Float32Array;
  private readonly rawInt32: Int32Array;
  private readonly rawUInt32: Uint32Array;
  private readonly desk: Float64Array;
  /** The cells whose values are on the desk. Runs take turns, so one may find another's there. */
  private tenant: Float64Array | undefined;

  constructor() {
    const pages = Math.ceil((DESK + DESK_CELLS * 8) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { buffer } = memory;
    super(new Float64Array(buffer, VALUES, TILE), new Uint32Array(buffer, SLOTS, TILE));
    const module = new WebAssembly.Module(Uint8Array.from(atob(WASM_BASE64), (byte) => byte.charCodeAt(0)));
    this.wasm = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports;
    this.stored = new StoredSums(this.wasm, buffer, STORED);
    this.rawFloat32 = new Float32Array(buffer, RAW, TILE);
    this.rawInt32 = new Int32Array(buffer, RAW, TILE);
    this.rawUInt32 = new Uint32Array(buffer, RAW, TILE);
    this.desk = new Float64Array(buffer, DESK, DESK_CELLS);
  }

  override load(source: NarrowArray, dtype: Dtype): void {
    this.narrow = dtype === "Float32" ? source.length : 0;
    if (dtype === "Float32") this.rawFloat32.set(source);
    else if (dtype === "UInt32") {
      this.rawUInt32.set(source);
      this.wasm.widenUInt32(VALUES, RAW, source.length);
    } else if (dtype === "Int32") {
      this.rawInt32.set(source);
      this.wasm.widenInt32(VALUES, RAW, source.length);
    } else super.load(source, dtype);
  }

  override widen(): void {
    if (this.narrow > 0) this.wasm.widenFloat32(VALUES, RAW, this.narrow);
    this.narrow = 0;
  }

  override store(target: NarrowArray, at: number, count: number): void {
    if (target instanceof Float32Array) {
      this.roundToFloat32(count);
      target.set(this.rawFloat32.subarray(0, count), at);
      return;
    }
    this.widen();
    if (target instanceof Float64Array) super.store(target, at, count);
    else {
      this.wasm.narrowWords(VALUES, RAW, count);
      target.set(this.rawInt32.subarray(0, count), at);
    }
  }

  override roundToFloat32(count: number): void {
    if (this.narrow === 0) this.wasm.narrowFloat32(VALUES, RAW, count);
    this.narrow = count;
  }

  override areWhole(count: number, least: number, beyond: number): boolean {
    if (count % 2 === 1) this.values[count] = least;
    return this.wasm.areWhole(VALUES, count + (count % 2), least, beyond) !== 0;
  }

  override square(count: number): void {
    this.wasm.square(VALUES, count);
  }

  override log(count: number, eps: number, base: number, dtype: Dtype): boolean {
    const isPrecise = dtype === "Float64";
    if (this.narrow > 0 && !isPrecise && (base === 2 || base === Math.E)) {
      const padded = (count + 7) & ~7;
      if (padded > count) this.rawFloat32.fill(1, count, padded);
      if (this.wasm.logFloat32(RAW, padded, eps, Math.log(base))) return false;
    }
    this.widen();
    // Only the engine's log10 is exact at the powers of ten, and base 1 has no logarithm to divide by.
    if ((isPrecise && base === 10) || base === 1) return super.log(count, eps, base, dtype);
    if (count % 2 === 1) this.values[count] = 1;
    return this.wasm.log(VALUES, count + (count % 2), eps, Math.log(base), Number(isPrecise)) !== 0;
  }

  override divide(from: number, to: number, divisor: number): void {
    this.wasm.divide(VALUES + from * 8, VALUES + to * 8, divisor);
  }

  override sum(from: number, to: number): number {
    return this.wasm.sum(VALUES + from * 8, VALUES + to * 8);
  }

  override addRun(cells: Float64Array, at: number, from: number, to: number): void {
    if (cells === this.desk) this.wasm.addRun(DESK + at * 8, VALUES + from * 8, VALUES + to * 8);
    else super.addRun(cells, at, from, to);
  }

  override addScattered(cells: Float64Array, at: number, from: number, to: number): void {
    if (cells !== this.desk) super.addScattered(cells, at, from, to);
    else this.wasm.addScattered(DESK + at * 8, SLOTS + from * 4, VALUES + from * 8, VALUES + to * 8);
  }

  override borrow(cells: Float64Array): Float64Array {
    if (cells.length > DESK_CELLS) return cells;
    if (cells !== this.tenant) {
      this.settle();
      this.desk.set(cells);
      this.tenant = cells;
    }
    return this.desk;
  }

  override settle(): void {
    this.tenant?.set(this.desk.subarray(0, this.tenant.length));
    this.tenant = undefined;
  }
}
