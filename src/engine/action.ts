import type { Pending } from '../backends/backend.js';

export type Action = () => Pending;

/** Stays synchronous, and allocates nothing, until an action has to wait. */
export function sequence(actions: readonly Action[]): Action {
  const resume = (first: number): Pending => {
    for (let index = first; index < actions.length; index++) {
      const pending = actions[index]();
      if (pending) return pending.then(() => resume(index + 1));
    }
  };
  return () => resume(0);
}
