/** Does the work, and calls `interrupt` if the signal is given before or during it. */
export async function onAbort<Result>(
  signal: AbortSignal | undefined,
  interrupt: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  signal?.addEventListener('abort', interrupt);
  try {
    if (signal?.aborted) interrupt();
    return await work();
  } finally {
    signal?.removeEventListener('abort', interrupt);
  }
}
