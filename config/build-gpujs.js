export async function buildGpuJs() {}
