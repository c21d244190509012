import type { BackendProvider, Needs } from '../backends/backend.js';
import { InputError, quote, suggest } from './errors.js';

export interface Choice {
  readonly provider: BackendProvider;
  /** The faster back ends that `auto` passed over, each with its reason. */
  readonly passedOver: readonly string[];
}

/** `providers` come fastest first. A back end that is asked for by name is never replaced by another. */
export async function chooseBackend(
  providers: readonly BackendProvider[],
  name: string,
  needs: Needs,
): Promise<Choice> {
  const candidates = name === 'auto' ? providers : providers.filter((provider) => provider.name === name);
  if (!candidates.length) {
    throw new InputError(
      `There is no back end ${quote(name)} here. ${suggest(name, ['auto', ...providers.map((provider) => provider.name)])}`,
    );
  }
  const passedOver: string[] = [];
  for (const provider of candidates) {
    const obstacle = await provider.obstacle(needs);
    if (!obstacle) return { provider, passedOver };
    passedOver.push(`${provider.name} cannot run: ${obstacle}`);
  }
  throw new InputError(`The back end ${passedOver.join('. The back end ')}.`);
}
