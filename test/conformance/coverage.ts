// Compiling C and shaders for every model in every way would take the suite past ten minutes.

export const exhaustive = process.env.MENISCUS_EXHAUSTIVE === '1';

/** A model's kernels are written once for 2D and 3D. Those that `auto` can take are still tried in full in both. */
export const inFull = ({ axes, model }) => exhaustive || axes === 2 || Boolean(model.recommend);

/** In software, gpu.js is too slow for most models in 3D. Outside CI, the models that `auto` never takes alternate. */
export function gpusFor({ axes, model }, place) {
  const both = ['webgpu', 'gpujs'];
  if (exhaustive) return both;
  if (axes === 3) return model.name === 'single-phase' ? both : ['webgpu'];
  return model.recommend || process.env.CI === 'true' ? both : [both[place % 2]];
}
