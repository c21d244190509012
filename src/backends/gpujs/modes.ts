import { DeviceError } from '../backend.js';
import { describeAdapter, isSoftware, lostDevice } from '../gpu.js';
import { findAdapter } from '../webgpu/adapter.js';
import type { Adapter, FindWebGpu } from '../webgpu/adapter.js';
import type { Gpu, Library } from './library.js';

/** How a mode's kernels are shaped. */
export interface Layout {
  /** The numbers that one thread returns. */
  readonly lanes: 1 | 4;
  /** The arrays that one kernel can take. */
  readonly inputs: number;
  /** Each array is folded into this many rows, to fit the mode's workgroups. */
  readonly fold: number;
}

export interface Session {
  readonly gpu: Gpu;
  /** Called before each kernel is first run. */
  activate?(): void;
  /** Throws if the device has failed. */
  check?(): void;
  /** Waits for the device, then checks it. */
  finish(): Promise<void>;
  close(): void;
}

export interface Mode extends Layout {
  readonly description: string;
  /** The most numbers in one component of an array, and in all its components. */
  readonly limits: { readonly length: number; readonly total: number };
  open(library: Library): Promise<Session>;
}

/** gpu.js holds indices as f32. */
const exactIntegers = 2 ** 24;
export const plainLayout: Layout = { lanes: 4, inputs: 14, fold: 1 };

function openWebGl(): WebGL2RenderingContext | undefined {
  if (typeof OffscreenCanvas === 'undefined') return undefined;
  const options = { alpha: false, depth: false, antialias: false, powerPreference: 'high-performance' } as const;
  const context = new OffscreenCanvas(1, 1).getContext('webgl2', options);
  return context?.getExtension('EXT_color_buffer_float') ? context : undefined;
}

/** Browsers allow only a few contexts at a time. */
const closeWebGl = (context: WebGL2RenderingContext): void => context.getExtension('WEBGL_lose_context')?.loseContext();

async function finishWebGl(context: WebGL2RenderingContext): Promise<void> {
  const fence = context.fenceSync(context.SYNC_GPU_COMMANDS_COMPLETE, 0);
  context.flush();
  while (fence && context.clientWaitSync(fence, 0, 0) === context.TIMEOUT_EXPIRED)
    await new Promise((resolve) => setTimeout(resolve));
  context.deleteSync(fence);
  checkWebGl(context);
}

function checkWebGl(context: WebGL2RenderingContext): void {
  const error = context.getError();
  if (context.isContextLost()) throw lostDevice('the browser took the WebGL context away');
  if (!error) return;
  const cause = error === context.OUT_OF_MEMORY ? 'has no room for the fields' : `reports WebGL error ${error}`;
  throw new DeviceError(`The GPU ${cause}. Use fewer cells, or another back end.`);
}

function webGlMode(): Mode | undefined {
  const trial = openWebGl();
  if (!trial) return undefined;
  const unmasked = trial.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL;
  const renderer = String(trial.getParameter(unmasked ?? trial.RENDERER));
  const side = trial.getParameter(trial.MAX_TEXTURE_SIZE) as number;
  closeWebGl(trial);
  return {
    ...plainLayout,
    description: `gpu.js in webgl2 mode on ${describeAdapter(renderer, isSoftware(renderer))}`,
    limits: { length: exactIntegers, total: side * side },
    async open({ GPU }) {
      const context = openWebGl();
      if (!context) throw lostDevice('the browser gives no more WebGL contexts');
      return {
        gpu: new GPU({ mode: 'webgl2', canvas: context.canvas, context }),
        check: () => checkWebGl(context),
        finish: () => finishWebGl(context),
        close: () => closeWebGl(context),
      };
    },
  };
}

function webGpuMode(adapter: Adapter): Mode {
  const fold = 16;
  return {
    lanes: 1,
    inputs: 7,
    fold,
    description: `gpu.js in webgpu mode on ${adapter.description}`,
    limits: { length: 65_535 * 8 * fold, total: adapter.bufferBytes / 4 },
    async open({ GPU, WebGPUContext }) {
      const connection = await adapter.open();
      const context = { device: connection.device, isLost: false };
      // gpu.js would look for a global `navigator.gpu`, and share one device whose failures it only logs.
      const activate = (): void =>
        void Object.defineProperties(WebGPUContext, {
          isSupported: { value: true },
          acquire: { value: async () => context },
        });
      activate();
      return {
        gpu: new GPU({ mode: 'webgpu' }),
        activate,
        check: () => connection.check(),
        finish: () => connection.settle(connection.device.queue.onSubmittedWorkDone()),
        close: () => connection.device.destroy(),
      };
    },
  };
}

const cpuMode = (reason: string): Mode => ({
  ...plainLayout,
  description: `gpu.js in cpu mode, with no GPU: ${reason}`,
  limits: { length: exactIntegers, total: Infinity },
  open: async ({ GPU }) => ({ gpu: new GPU({ mode: 'cpu' }), finish: async () => undefined, close: () => undefined }),
});

/** WebGL2 comes first, as only there does a thread pass on four numbers. */
export async function findMode(findWebGpu: FindWebGpu): Promise<Mode> {
  const webGl = webGlMode();
  if (webGl) return webGl;
  const adapter = await findAdapter(findWebGpu);
  return typeof adapter === 'string' ? cpuMode(adapter) : webGpuMode(adapter);
}
