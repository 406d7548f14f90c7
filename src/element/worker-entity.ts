import { addEntityTag } from '../features/entities/tags.js';
import { define } from './define.js';

const Base = globalThis.HTMLElement ?? (Object as unknown);

/**
 * Data for a scene, written as markup. It draws nothing: the `<worker-canvas>` around it passes its
 * attributes and nested entities to the scene as `scene.entities`.
 *
 * @tag worker-entity
 * @attr {string} type - What kind of thing this is. Every other attribute but `id` is a prop.
 */
export class WorkerEntityElement extends Base {
  /** Registers the class, under `worker-entity` unless another tag is given. */
  static define(tag = 'worker-entity', registry?: CustomElementRegistry): void {
    define(this, tag, registry);
    addEntityTag(tag);
  }
}
