import font from 'js-pixel-fonts/data/seven-plus.json' with { type: 'json' };

const glyphs = new Map<string, { offset: number; pixels: number[][] }>(Object.entries(font.glyphs));
const glyphOf = (character: string): { offset: number; pixels: number[][] } =>
  glyphs.get(character) ?? glyphs.get('?')!;
const zoom = 2;

/** A picture whose pixels are numbers of colours in a palette. */
export class Canvas {
  static readonly textHeight = font.lineHeight * zoom;
  readonly pixels: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
    background: number,
  ) {
    this.pixels = new Uint8Array(width * height).fill(background);
  }

  static textWidth(text: string): number {
    return [...text].reduce((width, character) => width + (glyphOf(character).pixels[0].length + 1) * zoom, 0);
  }

  fill(left: number, top: number, width: number, height: number, color: number): void {
    for (let y = Math.max(0, top); y < Math.min(this.height, top + height); y++) {
      this.pixels.fill(color, y * this.width + Math.max(0, left), y * this.width + Math.min(this.width, left + width));
    }
  }

  write(text: string, left: number, top: number, color: number): void {
    for (const character of text) {
      const { offset, pixels } = glyphOf(character);
      pixels.forEach((row, y) =>
        row.forEach((on, x) => on && this.fill(left + x * zoom, top + (y + offset) * zoom, zoom, zoom, color)),
      );
      left += Canvas.textWidth(character);
    }
  }
}
