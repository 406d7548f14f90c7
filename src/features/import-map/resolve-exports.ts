// What each member of a cycle exports, found as the language's ResolveExport finds it.
import type { Unwrapped } from './unwrap.js';

/** A URL, or the index of a member. */
export type Target = string | number;

/** Where an exported name leads. */
export type Binding =
  | { kind: 'local'; member: number; local: number }
  | { kind: 'outside'; url: string; name: string; attributes: string }
  /** No member has the name, so it can only come through an `export *` of the member's. */
  | { kind: 'passed'; member: number; name: string };

const AMBIGUOUS = 'ambiguous';

const isSame = (a: Binding, b: Binding): boolean => JSON.stringify(a) === JSON.stringify(b);

export class CycleExports {
  readonly #parts: Unwrapped[];
  readonly #targetOf: (member: number, specifier: string) => Target;

  constructor(parts: Unwrapped[], targetOf: (member: number, specifier: string) => Target) {
    this.#parts = parts;
    this.#targetOf = targetOf;
  }

  /** The member's exports, apart from those that only `outsideStars` can give. */
  of(member: number): Map<string, Binding> {
    const reached = [...this.#starredFrom(member)].filter((target) => typeof target === 'number');
    const names = new Set(reached.flatMap((at) => [...this.#parts[at]!.exports.keys()]));
    const bindings = new Map<string, Binding>();
    for (const name of names) {
      const binding = this.#resolve(member, name, new Set());
      if (binding && binding !== AMBIGUOUS) bindings.set(name, binding);
    }
    return bindings;
  }

  /** The modules outside the cycle whose every name the member passes on. */
  outsideStars(member: number): string[] {
    return [...this.#starredFrom(member)].filter((target) => typeof target === 'string');
  }

  /** The first name that a member takes from another to export, and which that one lacks. */
  findBroken(): { member: number; name: string } | undefined {
    for (const [member, { exports }] of this.#parts.entries()) {
      for (const [name, origin] of exports) {
        const binding = this.#resolve(member, name, new Set());
        if (typeof origin !== 'number' && (!binding || binding === AMBIGUOUS))
          return { member, name: origin.name };
      }
    }
  }

  #starsOf(member: number): Target[] {
    return this.#parts[member]!.stars.map((specifier) => this.#targetOf(member, specifier));
  }

  /** The member, and all that it reaches through `export *`. */
  #starredFrom(member: number): Set<Target> {
    const reached = new Set<Target>([member]);
    for (const target of reached)
      if (typeof target === 'number') for (const next of this.#starsOf(target)) reached.add(next);
    return reached;
  }

  #resolve(member: number, name: string, asked: Set<string>): Binding | typeof AMBIGUOUS | null {
    const question = `${member} ${name}`;
    if (asked.has(question)) return null;
    asked.add(question);

    const origin = this.#parts[member]!.exports.get(name);
    if (typeof origin === 'number') return { kind: 'local', member, local: origin };
    if (origin) {
      const target = this.#targetOf(member, origin.specifier);
      if (typeof target === 'string')
        return { kind: 'outside', url: target, name: origin.name, attributes: origin.attributes };
      const mayPass =
        origin.name !== 'default' &&
        !asked.has(`${target} ${origin.name}`) &&
        this.outsideStars(target).length > 0;
      const found = this.#resolve(target, origin.name, asked);
      return found ?? (mayPass ? { kind: 'passed', member: target, name: origin.name } : null);
    }
    if (name === 'default') return null;

    let found: Binding | null = null;
    for (const target of this.#starsOf(member)) {
      const binding = typeof target === 'number' && this.#resolve(target, name, asked);
      if (!binding) continue;
      if (binding === AMBIGUOUS || (found && !isSame(found, binding))) return AMBIGUOUS;
      found = binding;
    }
    return found;
  }
}
