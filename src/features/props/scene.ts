import type { SceneContext, SceneHalf } from '../scene-half.js';
import { LiveProps } from './live-props.js';
import type { PropsProtocol } from './protocol.js';

export default function props(context: SceneContext<PropsProtocol>): SceneHalf {
  const { channel, scene, turns, report } = context;
  const live = new LiveProps('data-', report);

  channel.handle({
    update: (strings, values) =>
      turns.behindWaiting(() => {
        const changed = live.update(strings, values);
        if (changed.length > 0)
          scene.dispatchEvent(Object.assign(new Event('propschange'), { changed }));
      }),
  });

  return { members: { props: live.props, declareProps: live.declare } };
}
