import type { Description, Picture } from '../protocol.js';
import type { Coloring } from './colors.js';

/** Draws pictures into the page's middle. It outlives restarts, so that its camera stays where it is. */
export interface Stage {
  readonly canvas: HTMLCanvasElement;
  /** For each button, the change of view that it makes. */
  readonly cameras: Readonly<Record<string, () => void>>;
  show(description: Description, picture: Picture, coloring: Coloring): void;
}
