import type { Entity } from '../../runtime/scene-types.js';
import { camelCase } from '../../shared/case.js';
import { setOwn } from '../../shared/clone.js';
import { equal } from '../../shared/equal.js';
import { WorkerCanvasError } from '../../shared/errors.js';
import { LiveProps } from '../props/live-props.js';
import type { SceneContext } from '../scene-half.js';
import type { EntitiesProtocol, EntityChanges } from './protocol.js';

/** An entity, and what its scene does not see of it. */
interface Tracked {
  entity: { -readonly [Key in keyof Entity]: Entity[Key] };
  props: LiveProps;
  /** Its parent's key. */
  parent?: number;
}

/**
 * Rewrites `list` in place, and returns whether it differs. Those in `uprooted` leave, and each
 * value in `followers` comes right after its key, or first if that is `undefined`.
 */
function rearrange<Item>(
  list: Item[],
  uprooted: Set<Item>,
  followers: Map<Item | undefined, Item>,
): boolean {
  const before = list.splice(0);
  const pushRun = (item: Item | undefined): void => {
    for (; item; item = followers.get(item)) list.push(item);
  };
  pushRun(followers.get(undefined));
  for (const item of before) if (!uprooted.has(item)) pushRun(item);
  return list.length !== before.length || list.some((item, index) => item !== before[index]);
}

/** Keeps `scene.entities` the same as the element's tags. */
class EntityTree {
  readonly #context: SceneContext<EntitiesProtocol>;
  readonly #tracked = new Map<number, Tracked>();
  /** The kinds of bad attribute that have been reported since the last batch. */
  readonly #refused = new Set<string>();

  constructor(context: SceneContext<EntitiesProtocol>) {
    this.#context = context;
  }

  apply = ({ attributes, places, removed: removedKeys }: EntityChanges): void => {
    const added = new Set<Entity>();
    const changed = new Set<Entity>();
    this.#refused.clear();

    for (const [key, ...namesAndValues] of attributes) {
      const known = this.#tracked.get(key);
      const tracked = known ?? this.#create(key);
      const differs = this.#edit(tracked, namesAndValues);
      if (!known) added.add(tracked.entity);
      else if (differs) changed.add(tracked.entity);
    }

    const removed = removedKeys.map((key) => this.#entityOf(key)!);
    const parents = this.#move(places, removedKeys);
    for (const parent of parents) if (parent && !added.has(parent)) changed.add(parent);
    for (const key of removedKeys) this.#tracked.delete(key);
    for (const entity of removed) changed.delete(entity);

    if (changed.size + parents.length === 0) return;
    const lists = { added: [...added], changed: [...changed], removed };
    this.#context.scene.dispatchEvent(Object.assign(new Event('entitieschange'), lists));
  };

  #entityOf(key: number): Entity | undefined {
    return this.#tracked.get(key)?.entity;
  }

  #create(key: number): Tracked {
    const { channel } = this.#context;
    const props = new LiveProps('', (error) => this.#refuse(entity, error as WorkerCanvasError));
    let declared: object | undefined;
    const entity: Entity = {
      type: '',
      id: '',
      props: props.props,
      children: [],
      // Scenes declare as they draw, for every entity in every frame, so a repeat must be cheap.
      declareProps<Props extends object>(defaults: Props) {
        if (equal(declared, defaults)) return props.props as Props;
        declared = { ...defaults };
        return props.declare(defaults);
      },
      emit: (type, detail) => channel.post('emit', [key, type, detail]),
    };
    const tracked = { entity, props };
    this.#tracked.set(key, tracked);
    return tracked;
  }

  /** Returns whether the scene can tell a difference. */
  #edit({ entity, props }: Tracked, namesAndValues: string[]): boolean {
    const strings: Record<string, string> = {};
    let [type, id] = ['', ''];
    for (let at = 0; at < namesAndValues.length; at += 2) {
      const name = namesAndValues[at]!;
      const value = namesAndValues[at + 1]!;
      if (name === 'type') type = value.trim();
      else if (name === 'id') id = value;
      else setOwn(strings, camelCase(name), value);
    }
    const renamed = entity.type !== type || entity.id !== id;
    entity.type = type;
    entity.id = id;
    return props.update(strings).length > 0 || renamed;
  }

  /** Returns the parents whose children now differ, with `undefined` for the scene. */
  #move(places: EntityChanges['places'], removedKeys: number[]): (Entity | undefined)[] {
    const uprooted = new Set<Entity>();
    const arrivals = new Map<number, Map<Entity | undefined, Entity>>();
    const arrivalsIn = (parent: number): Map<Entity | undefined, Entity> =>
      arrivals.get(parent) ?? arrivals.set(parent, new Map()).get(parent)!;
    const uproot = ({ entity, parent }: Tracked): void => {
      if (parent === undefined) return;
      uprooted.add(entity);
      arrivalsIn(parent);
    };

    // A removed entity keeps the children that left with it.
    const leaving = new Set<number | undefined>(removedKeys);
    for (const key of removedKeys) {
      const tracked = this.#tracked.get(key)!;
      if (!leaving.has(tracked.parent)) uproot(tracked);
    }
    for (const [key, parent, previous] of places) {
      const tracked = this.#tracked.get(key)!;
      uproot(tracked);
      tracked.parent = parent;
      arrivalsIn(parent).set(this.#entityOf(previous), tracked.entity);
    }

    return [...arrivals].flatMap(([key, followers]) => {
      const parent = this.#entityOf(key);
      const list = (parent?.children ?? this.#context.scene.entities) as Entity[];
      return rearrange(list, uprooted, followers) ? [parent] : [];
    });
  }

  /** One slip in a list's template is made by every item, and is reported for the first alone. */
  #refuse({ type, id }: Entity, { code, message }: WorkerCanvasError): void {
    const kind = `${type} ${message.split('=', 1)}`;
    if (this.#refused.has(kind)) return;
    this.#refused.add(kind);
    const tag = `<worker-entity${type && ` type="${type}"`}${id && ` id="${id}"`}>`;
    this.#context.report(new WorkerCanvasError(code, `In ${tag}, ${message}`));
  }
}

export default function entities(context: SceneContext<EntitiesProtocol>): void {
  context.channel.handle({ apply: new EntityTree(context).apply });
}
