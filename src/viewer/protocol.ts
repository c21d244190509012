// What the page, its workers and the server say to each other.
import type { Instant, Mesh, Problem } from '../browser.js';

/** A path with slashes, as part of an address. */
export const addressOf = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

export interface SceneEntry {
  readonly name: string;
  /** Relative to the page. */
  readonly address: string;
  readonly bundled?: boolean;
}

/** An output folder. Static hosts list no folders, so the entry names its files. */
export interface RecordingEntry {
  readonly name: string;
  readonly address: string;
  readonly files: readonly string[];
}

/** The content of catalog.json. */
export interface Catalog {
  readonly scenes: readonly SceneEntry[];
  readonly recordings: readonly RecordingEntry[];
  /** The address of the entry to open first. */
  readonly start?: string;
}

export interface SceneRequest {
  readonly address: string;
  readonly text: string;
  readonly backend: string;
  readonly set: Readonly<Record<string, string>>;
}

/** For each path in an output folder, its address or the file that the user picked. */
export type FolderFiles = ReadonlyMap<string, string | Blob>;

export interface ParameterInfo {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly live: boolean;
}

export interface FieldInfo {
  readonly name: string;
  readonly components: number;
  readonly unit: string;
}

export interface Lattice {
  readonly cells: readonly number[];
  readonly dx: number;
}

export interface Description extends Lattice {
  readonly units: { readonly length: string; readonly time: string };
  /** The first one is shown at the start. */
  readonly fields: readonly FieldInfo[];
  readonly parameters: readonly ParameterInfo[];
  readonly probes: readonly string[];
  readonly backends: readonly string[];
  /** Labels and values, for people. */
  readonly facts: readonly (readonly [string, string])[];
  readonly warnings: readonly string[];
  /** The last step of a scene, or the last frame of a recording. */
  readonly end: number;
}

export interface ProbeRow {
  readonly time: number;
  readonly columns: readonly (readonly [string, number | null])[];
}

export interface Progress {
  /** The step of a scene, or the frame of a recording. */
  readonly position: number;
  /** Those that are new. */
  readonly rows: readonly ProbeRow[];
  readonly warnings: readonly string[];
  /** Why it went no further, for people. */
  readonly ended?: string;
  readonly mlups?: number;
}

export interface Plane {
  /** The axis that it is normal to. A 2D domain is the plane 0 of the axis 2. */
  readonly axis: number;
  readonly index: number;
}

/** The axis across which a plane shows most of a domain. */
export const thinnestAxis = (cells: readonly number[]): number =>
  cells.length === 2 ? 2 : cells.lastIndexOf(Math.min(...cells));

/** The two axes that lie in a plane. */
export const axesIn = ({ axis }: Pick<Plane, 'axis'>): number[] => [0, 1, 2].filter((each) => each !== axis);

export interface View {
  readonly field: string;
  /** The magnitude, unless given. */
  readonly component?: number;
  readonly planes: readonly Plane[];
  readonly flow: string;
  readonly interfaces: boolean;
  readonly bodies: boolean;
  readonly solids: boolean;
}

export interface Slice extends Plane {
  /** The axes along its rows and its columns. */
  readonly axes: readonly number[];
  readonly values: Float32Array;
  readonly solid?: Uint8Array;
}

/** In cells. A body without elements is a cloud of points. */
export interface Surface extends Mesh {
  readonly kind: 'interface' | 'body' | 'solid';
}

export interface Picture extends Instant {
  readonly slices: readonly Slice[];
  /** Over the whole domain, without solids. */
  readonly range: readonly [number, number];
  /** Arrows or streamlines: the two ends of each segment, in cells. */
  readonly flow: Float32Array;
  readonly fastest: number;
  readonly surfaces: readonly Surface[];
}

/** A scene's first state in a few pixels, from the top row down. */
export interface Sketch {
  readonly description: string;
  readonly tags: readonly string[];
  readonly width: number;
  readonly height: number;
  /** The number of a fluid, or one of `sketchMarks`. */
  readonly marks: Int8Array;
}

export const sketchMarks = { solid: -1, outline: -2 } as const;

export interface Failure {
  readonly message: string;
  readonly problems?: readonly Problem[];
}

/** What a worker does, one call at a time. */
export interface Calls {
  /** A scene file's text, in whichever encoding the library reads. */
  decode(bytes: Uint8Array): Promise<string>;
  check(scene: SceneRequest): Promise<void>;
  sketch(address: string): Promise<Sketch>;
  openScene(scene: SceneRequest): Promise<Description>;
  openRecording(files: FolderFiles): Promise<Description>;
  /** By steps or frames; without a count, by as many as suit one picture. */
  advance(count?: number): Promise<Progress>;
  set(change: { name: string; value: number }): Promise<void>;
  picture(view: View): Promise<Picture>;
}

export type Reply = { readonly id: number } & ({ readonly result: unknown } | { readonly failure: Failure });
