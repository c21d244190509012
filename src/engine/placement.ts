import type { BackendProvider, DeviceProfile, Needs } from '../backends/backend.js';
import { InputError, quote, suggest } from './errors.js';

export interface Choice {
  readonly provider: BackendProvider;
  /** Only for a back end with memory of its own. */
  readonly profile?: DeviceProfile;
  /** The faster back ends that `auto` passed over, each with its reason. */
  readonly passedOver: readonly string[];
}

/**
 * `providers` come fastest first. A back end that is asked for by name is never replaced by another.
 * `hostSystem` names a host system that runs in every step, if there is one.
 */
export async function chooseBackend(
  providers: readonly BackendProvider[],
  name: string,
  needs: Needs,
  hostSystem?: string,
): Promise<Choice> {
  const automatic = name === 'auto';
  const candidates = automatic ? providers : providers.filter((provider) => provider.name === name);
  if (!candidates.length) {
    throw new InputError(
      `There is no back end ${quote(name)} here. ${suggest(name, ['auto', ...providers.map((provider) => provider.name)])}`,
    );
  }
  const waiting = hostSystem && `it would wait in every step for the host system ${quote(hostSystem)}`;
  const passedOver: string[] = [];
  for (const provider of candidates) {
    const obstacle = await provider.obstacle(needs);
    const profile = obstacle ? undefined : await provider.profile?.();
    const drawback = automatic && profile && (profile.drawback ?? waiting);
    if (obstacle) passedOver.push(`${provider.name} cannot run: ${obstacle}`);
    else if (drawback) passedOver.push(`${provider.name} is used only when asked for: ${drawback}`);
    else return { provider, profile, passedOver };
  }
  const size = needs.bytes > 2 ** 30 ? ` The scene needs ${(needs.bytes / 2 ** 30).toFixed(1)} GiB of memory.` : '';
  throw new InputError(`The back end ${passedOver.join('. The back end ')}.${size}`);
}
