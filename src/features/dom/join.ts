import { addAudio } from '../audio/scene.js';
import type { SceneContext } from '../scene-half.js';
import { addStorage } from '../storage/scene.js';
import type { PageLink } from './page-link.js';
import { notifyMediaQueries } from './window/media-queries.js';

/**
 * The scene half of a feature that adds to the DOM. It is called for each scene, once the window is
 * installed. The scene's code waits for what it returns.
 */
type DomFeature = (context: SceneContext) => Promise<void> | void;

const DOM_FEATURES: DomFeature[] = [addAudio, addStorage];

/** Gives the DOM what it needs of a new scene's page. */
export async function joinDom(context: SceneContext, page: PageLink): Promise<void> {
  await Promise.all([page.follow(notifyMediaQueries), ...DOM_FEATURES.map((add) => add(context))]);
}
