import { quote, suggest, SystemError } from './errors.js';
import { changedBy, phases } from './system.js';
import type { System } from './system.js';

/** For each system, those that must come after it. */
class Precedence {
  private readonly followers = new Map<System, Set<System>>();

  require(first: System, second: System): void {
    const cycle = this.path(second, first);
    if (cycle) {
      const chain = [first, ...cycle].map(({ name }) => quote(name)).join(' before ');
      throw new SystemError(
        `Systems ${quote(first.name)} and ${quote(second.name)} form a cycle: ${chain}. Remove a "before" or "after".`,
      );
    }
    this.followers.set(first, (this.followers.get(first) ?? new Set()).add(second));
  }

  path(from: System, to: System, seen = new Set<System>()): System[] | undefined {
    if (from === to) return [to];
    if (seen.has(from)) return undefined;
    seen.add(from);
    for (const next of this.followers.get(from) ?? []) {
      const rest = this.path(next, to, seen);
      if (rest) return [from, ...rest];
    }
    return undefined;
  }
}

function statedOrder(systems: readonly System[], switchedOff: readonly string[]): Precedence {
  const precedence = new Precedence();
  const names = systems.map(({ name }) => name);
  for (const system of systems) {
    for (const side of ['before', 'after'] as const) {
      for (const reference of system[side] ?? []) {
        const name = reference.replace(/\?$/, '');
        const other = systems[names.indexOf(name)];
        if (!other && (name !== reference || switchedOff.includes(name))) continue;
        if (!other)
          throw new SystemError(
            `System ${quote(system.name)} runs ${side} ${quote(name)}, which is not in the scene. ${suggest(name, names)}`,
          );
        const [first, second] = side === 'before' ? [system, other] : [other, system];
        if (first.phase === second.phase) precedence.require(first, second);
        else if (phases.indexOf(first.phase) > phases.indexOf(second.phase)) {
          throw new SystemError(
            `System ${quote(first.name)} cannot run before ${quote(second.name)}: phase ${first.phase} comes after ${second.phase}. Change its phase.`,
          );
        }
      }
    }
  }
  return precedence;
}

function orderPhase(members: readonly System[], stated: Precedence, precedence: Precedence): System[] {
  const pairs = members.flatMap((a) => members.filter((b) => b !== a).map((b) => [a, b]));
  for (const [writer, reader] of pairs) {
    const feeds = changedBy(writer).some(
      (field) => reader.reads?.includes(field) && !changedBy(reader).includes(field),
    );
    if (feeds && !stated.path(reader, writer)) precedence.require(writer, reader);
  }
  for (const [a, b] of pairs) {
    const shared = a.writes?.find((field) => changedBy(b).includes(field));
    if (shared && !precedence.path(a, b) && !precedence.path(b, a)) {
      throw new SystemError(
        `Systems ${quote(a.name)} and ${quote(b.name)} both write ${quote(shared.name)} in phase ${a.phase}, in no stated order. ` +
          'Give one of them "before" or "after".',
      );
    }
  }
  const waiting = [...members];
  return members.map(() => {
    const ready = waiting.findIndex((system) =>
      waiting.every((other) => other === system || !precedence.path(other, system)),
    );
    return waiting.splice(ready, 1)[0];
  });
}

/** By phase; then by `before` and `after`; then a field's writers before its readers; then as given. */
export function orderSystems(systems: readonly System[], switchedOff: readonly string[] = []): System[] {
  systems.forEach(({ name, phase }, index) => {
    if (!phases.includes(phase))
      throw new SystemError(`System ${quote(name)} has the unknown phase ${quote(phase)}. ${suggest(phase, phases)}`);
    if (systems.findIndex((other) => other.name === name) < index) {
      throw new SystemError(`Two systems are named ${quote(name)}. Rename one, or replace the other.`);
    }
  });
  const [stated, precedence] = [statedOrder(systems, switchedOff), statedOrder(systems, switchedOff)];
  return phases.flatMap((phase) =>
    orderPhase(
      systems.filter((system) => system.phase === phase),
      stated,
      precedence,
    ),
  );
}
