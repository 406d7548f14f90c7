import 'worker-canvas-element/runtime';
import { defineScene } from 'worker-canvas-element/scene';

interface Counter {
  props: { limit: number };
  state: { count: number };
  methods: { add(amount: number): number };
  events: { full: { over: number } };
}

export default defineScene<Counter>((scene) => {
  const props = scene.declareProps({ limit: 10 });
  scene.setState({ count: 0 });
  scene.expose({
    add(amount) {
      const count = scene.state.count + amount;
      scene.setState({ count });
      if (count >= props.limit) scene.emit('full', { over: count - props.limit });
      return count;
    },
  });
});
