declare module 'gifenc' {
  interface Encoder {
    writeHeader(): void;
    writeFrame(
      pixels: Uint8Array,
      width: number,
      height: number,
      options: { first: boolean; palette?: readonly number[][]; delay: number },
    ): void;
    bytes(): Uint8Array;
  }
  type Create = (options: { auto: boolean }) => Encoder;
  export const GIFEncoder: Create | undefined;
  const commonJs: { GIFEncoder: Create };
  export default commonJs;
}
