import { joinedRanks } from '../node.js';
import { exitCodes, say } from './terminal.js';

/** "disconnect" is the end of the sweep that started this process. */
const events = ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect'] as const;
/** One Ctrl-C can arrive twice, as npm passes on what the terminal has already sent. */
const echoMilliseconds = 1000;

/** Turns the first signal into a request to stop once `saved` is written. A later Ctrl-C ends the process at once. */
export async function interruptibly(
  work: (signal: AbortSignal) => Promise<void>,
  saved = 'a checkpoint',
): Promise<void> {
  const controller = new AbortController();
  let first: number | undefined;
  const listener = (event?: string): void => {
    if (first === undefined) {
      first = performance.now();
      say(`\nStopping, after ${saved}. Press Ctrl-C again to do without.`);
      controller.abort();
    } else if (event === 'SIGINT' && performance.now() - first > echoMilliseconds) {
      joinedRanks()?.abort(exitCodes.interrupted);
      process.exit(exitCodes.interrupted);
    }
  };
  for (const event of events) process.on(event, listener);
  if (process.send && !process.connected) listener();
  try {
    await work(controller.signal);
  } catch (error) {
    // A terminal's Ctrl-C also ends the C compiler, if that is running.
    if (!controller.signal.aborted || joinedRanks() || (error as Error).name !== 'Error') throw error;
    say((error as Error).message);
    process.exitCode = exitCodes.interrupted;
  } finally {
    for (const event of events) process.off(event, listener);
  }
}
