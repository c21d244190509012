/** Compiling C and shaders for every model in 3D would take the suite past ten minutes. This asks for all of it. */
export const exhaustive = process.env.MENISCUS_EXHAUSTIVE === '1';

/** A model's kernels are written once for 2D and 3D. Those that `auto` can take are still compiled in both. */
export const onSlowCompilers = ({ axes, model }) => exhaustive || axes === 2 || Boolean(model.recommend);
